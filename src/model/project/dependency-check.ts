import type { Advisory } from "../package/advisory.ts";
import type { Dependency } from "../package/dependency.ts";
import type { PackageName } from "../package/names.ts";

/** A dependency, with what a fresh install of it (or its locked version) comes to. */
export interface DependencyCheck extends Dependency {
  /** `external` is not from a registry; `missing` is a name or a range that the registry does not have. */
  status: "checked" | "external" | "missing" | "unchecked" | "pending";
  version: string | null;
  /** Known too for a `missing` range of a package that exists. */
  latest: string | null;
  /** How far `version` is behind `latest`. */
  lag: "major" | "minor" | "patch" | null;
  deprecated: string | null;
  /** `null` when they could not be checked. */
  advisories: Advisory[] | null;
}

/** The registry versions that the checks came to. */
export const pinsOf = (
  checks: readonly Pick<DependencyCheck, "package" | "version">[],
): { name: PackageName; version: string }[] =>
  checks.flatMap(({ package: name, version }) => (name && version ? [{ name, version }] : []));
