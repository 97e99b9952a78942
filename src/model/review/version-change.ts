// All that is known of a move from one version to another: the evidence that rules judge.
import type { CapabilityScan } from "../checks/capabilities.ts";
import type { Lookup } from "../lookup.ts";
import type { Advisory } from "../package/advisory.ts";
import { type Dependency, parseDependency } from "../package/dependency.ts";
import type { FileFacts } from "../package/file-facts.ts";
import type { Manifest, Release } from "../package/package.ts";
import type { ApiComparison } from "./api-changes.ts";
import type { FileChanges } from "./file-change.ts";

export interface Both<T> {
  from: T;
  to: T;
}

/** What can break a consumer. The manifests are corrected by `facts` where those were read. */
export interface InterfaceChange extends Both<Manifest> {
  facts: Lookup<Both<FileFacts>>;
  api: Lookup<ApiComparison>;
}

/** A package that is about to be installed for the first time. */
export interface Newcomer {
  manifest: Manifest;
  /** When its name was first published. */
  created: string | null;
  weeklyDownloads: number | null;
  advisories: Lookup<Advisory[]>;
  /** The popular package whose name it resembles. */
  lookalikeOf: string | null;
}

export interface VersionChange extends InterfaceChange {
  releases: readonly Release[];
  files: Lookup<FileChanges>;
  capabilities: Lookup<Both<CapabilityScan>>;
  advisories: Lookup<Both<Advisory[]>>;
  /** By the name under which each is depended on. */
  newcomers: ReadonlyMap<string, Lookup<Newcomer>>;
  now: number;
  cooldownDays: number;
}

const installedBy = ({ dependencies }: Manifest): Dependency[] =>
  [...dependencies.prod, ...dependencies.optional].map((pair) => parseDependency(...pair));

/** A name that now leads to another package or address is new too. A commit or tag in an address may move. */
export function dependenciesOnlyIn(manifest: Manifest, other: Manifest): Dependency[] {
  const identity = (dependency: Dependency): string =>
    dependency.package ?? dependency.spec.replace(/#.*/, "");
  const known = new Set(installedBy(other).map(identity));
  return installedBy(manifest).filter((dependency) => !known.has(identity(dependency)));
}
