// A package as an install sees it: what it needs, and what meets a need.
import { parseDependency } from "../package/dependency.ts";
import type { Manifest } from "../package/package.ts";
import { isRange, satisfies } from "../package/versions.ts";

export const NEED_KINDS = ["prod", "optional", "peer", "optional-peer", "dev"] as const;

/** An entry of a dependency map. */
export interface Need {
  name: string;
  spec: string;
  kind: (typeof NEED_KINDS)[number];
}

export interface Installable {
  /** Its own name, which an alias's folder does not have. */
  name: string;
  version: string;
  origin: "project" | "workspace" | "registry" | "bundled";
  needs: Need[];
  /** Names that come inside its tarball, and are never fetched for it. */
  bundles: string[];
  hasShrinkwrap: boolean;
  /** Whether its platform and engines fit. If not, it is left out where it is optional. */
  fits: boolean;
}

export const FAILURE_REASONS = ["external", "missing", "unavailable", "limit"] as const;

/** Why a need could not be followed. `cause` is a sentence. */
export interface Failure {
  reason: (typeof FAILURE_REASONS)[number];
  cause: string;
}

export const isFailure = (value: object): value is Failure => "reason" in value;

/** A package that its parent's tarball puts in a given place. */
export interface Packed {
  location: string[];
  package: Installable;
}

export interface PackageSource {
  /** Gives the same answer whenever it is asked the same. */
  pick(name: string, spec: string): Promise<Installable | Failure>;
  /** What a package bundles or shrinkwraps, outermost first. */
  unpack(parent: Installable): Promise<Packed[] | Failure>;
}

/** One need for each name. Of a name listed twice, npm follows the later kind here. */
export function needsOf(
  { dependencies, optionalPeers }: Pick<Manifest, "dependencies" | "optionalPeers">,
  dev = false,
): Need[] {
  const kinds = ["peer", "prod", "optional", ...(dev ? (["dev"] as const) : [])] as const;
  const needs = kinds.flatMap((kind) =>
    dependencies[kind].map(([name, spec]): [string, Need] => [
      name,
      { name, spec, kind: kind === "peer" && optionalPeers.includes(name) ? "optional-peer" : kind },
    ]),
  );
  return [...new Map(needs).values()];
}

/** Whether a package that is already in place will do. */
export function meets({ version, origin }: Installable, name: string, spec: string): boolean {
  const { range } = parseDependency(name, spec);
  if (range === null) return origin === "bundled" || origin === "workspace";
  // Any version meets a tag, and even a prerelease meets `*`.
  return range === "*" || !isRange(range) || satisfies(version, range);
}

export const isSame = (a: Installable, b: Installable): boolean =>
  a.name === b.name && a.version === b.version;
