// What an abbreviated packument says of each version: enough to judge an indirect package and to plan a fix.
import { fieldsOf, isFields, textOf } from "../loose.ts";
import type { Tags } from "../package/package.ts";
import { sortByVersion } from "../package/versions.ts";

export type Need = [name: string, spec: string, kind: "prod" | "optional" | "peer"];

export interface IndexedRelease {
  version: string;
  deprecated: string | null;
  installScript: boolean;
  fingerprint: string | null;
  /** Only that of Node, which a fresh install goes by. */
  engines?: [name: string, range: string][];
  /** An index into `needs`: most versions ask for the same as their neighbours. */
  needs: number;
}

export interface ReleaseIndex {
  tags: Tags;
  /** Highest first. */
  releases: IndexedRelease[];
  needs: Need[][];
}

export const needsOf = (index: ReleaseIndex, release: IndexedRelease): Need[] =>
  index.needs[release.needs] ?? [];

/** Enough of a SHA-512 to tell two packages of one name and version apart. It is no defence against forgery. */
export const fingerprintOf = (integrity: unknown): string | null =>
  /sha512-([\w+/]{12})[\w+/]{74}==/.exec(typeof integrity === "string" ? integrity : "")?.[1] ?? null;

const MOST_NEEDS = 2000;

function readNeeds(raw: Record<string, unknown>): Need[] {
  const optionalPeers = fieldsOf(raw.peerDependenciesMeta);
  const needs = new Map<string, Need>();
  const sections = { peer: raw.peerDependencies, prod: raw.dependencies, optional: raw.optionalDependencies };
  for (const [kind, section] of Object.entries(sections) as [Need[2], unknown][]) {
    for (const [name, spec] of Object.entries(fieldsOf(section)).slice(0, MOST_NEEDS)) {
      const isInstalled = kind !== "peer" || !fieldsOf(optionalPeers[name]).optional;
      if (typeof spec === "string" && isInstalled) needs.set(name, [name, spec.slice(0, 1000), kind]);
    }
  }
  return [...needs.values()];
}

/** Some mirrors send the full form whatever is asked for, and that has `scripts` in place of `hasInstallScript`. */
function hasInstallScript({ hasInstallScript, scripts, gypfile }: Record<string, unknown>): boolean {
  const { preinstall, install, postinstall } = fieldsOf(scripts);
  return Boolean(hasInstallScript || preinstall || install || postinstall || gypfile);
}

/** `null` if it is no packument. An unpublished package has no releases. */
export function readReleaseIndex(raw: unknown): ReleaseIndex | null {
  if (!isFields(raw) || !(isFields(raw.versions) || fieldsOf(raw.time).unpublished)) return null;
  const needs: Need[][] = [];
  const places = new Map<string, number>();
  const releases = Object.entries(fieldsOf(raw.versions)).map(([version, value]): IndexedRelease => {
    const manifest = fieldsOf(value);
    const own = readNeeds(manifest);
    const key = String(own);
    const node = textOf(fieldsOf(manifest.engines).node);
    if (!places.has(key)) places.set(key, needs.push(own) - 1);
    return {
      version,
      deprecated: manifest.deprecated === true ? "No reason was given." : textOf(manifest.deprecated, 1000),
      installScript: hasInstallScript(manifest),
      fingerprint: fingerprintOf(fieldsOf(manifest.dist).integrity),
      engines: node ? [["node", node]] : undefined,
      needs: places.get(key) as number,
    };
  });
  const tags = Object.entries(fieldsOf(raw["dist-tags"])).filter(
    (tag): tag is Tags[number] => typeof tag[1] === "string",
  );
  return { tags, releases: sortByVersion(releases), needs };
}
