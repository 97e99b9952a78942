// Ordering and picking versions the way npm does, old spellings included.
import Range from "semver/classes/range.js";
import type SemVer from "semver/classes/semver.js";
import parse from "semver/functions/parse.js";
import type { LivePackage, Release, Tags } from "./package.ts";

const LOOSE = { loose: true };

const parseVersion = (version: string): SemVer | null => parse(version, LOOSE);

function parseRange(range: string, includePrerelease = false): Range | null {
  try {
    return new Range(range, { loose: true, includePrerelease });
  } catch {
    return null;
  }
}

/** Highest first. What is not a version at all goes last. */
export function sortByVersion<T extends { version: string }>(items: readonly T[]): T[] {
  return items
    .map((item) => ({ item, parsed: parseVersion(item.version) }))
    .sort((a, b) => {
      const precedence =
        a.parsed && b.parsed
          ? b.parsed.compare(a.parsed) || b.parsed.compareBuild(a.parsed)
          : Number(!a.parsed) - Number(!b.parsed);
      return precedence || (a.item.version < b.item.version ? 1 : -1);
    })
    .map(({ item }) => item);
}

export const isPrerelease = (version: string): boolean => (parseVersion(version)?.prerelease.length ?? 0) > 0;

export const isLower = (version: string, than: string): boolean => {
  const [a, b] = [parseVersion(version), parseVersion(than)];
  return a !== null && b !== null && a.compare(b) < 0;
};

export const majorOf = (version: string): number | null => parseVersion(version)?.major ?? null;

/** `4.x`, or `4.2.x` by minor. */
export function lineOf(version: string, by: "major" | "minor" = "major"): string {
  const parsed = parseVersion(version);
  if (!parsed) return "other";
  return by === "major" ? `${parsed.major}.x` : `${parsed.major}.${parsed.minor}.x`;
}

export const satisfies = (version: string, range: string): boolean =>
  parseRange(range)?.test(version) ?? false;

/** Advisory ranges cover prereleases too. */
export const isAffected = (version: string, range: string): boolean =>
  parseRange(range, true)?.test(version) ?? false;

const taggedVersion = (tags: Tags, tag: string): string | undefined =>
  tags.find(([name]) => name === tag)?.[1];

export const runsOn = ({ engines = [] }: Pick<Release, "engines">, node: string): boolean =>
  engines.every(([engine, range]) => engine !== "node" || isAffected(node, range));

type Pickable = Pick<Release, "version" | "deprecated" | "engines">;

function pickInRange<T extends Pickable>(
  releases: readonly T[],
  latest: T | undefined,
  range: Range,
  node?: string,
): T | undefined {
  const runs = (release: T): boolean => node === undefined || runsOn(release, node);
  const isIdeal = (release: T): boolean => !release.deprecated && runs(release);
  if (latest && isIdeal(latest) && (range.raw === "*" || range.test(latest.version))) return latest;
  const highest = (suits: (release: T) => boolean): T | undefined =>
    releases.find((release) => suits(release) && range.test(release.version));
  return highest(isIdeal) ?? highest(runs) ?? highest(({ deprecated }) => !deprecated) ?? highest(() => true);
}

/**
 * The release that a fresh install picks for a version, tag or range: `latest` if it fits, else the highest
 * that fits, avoiding deprecated ones and those that do not run on `node` where it can. `releases` are highest first.
 */
export function pickRelease<T extends Pickable>(
  releases: readonly T[],
  tags: Tags,
  wanted: string,
  node?: string,
): T | null {
  const exactly = (version: string | undefined): T | undefined =>
    releases.find((release) => release.version === version);
  const range = parseRange(wanted);
  // npm reads a word as a range before it reads it as a tag.
  const picked =
    exactly(wanted) ?? (range && pickInRange(releases, exactly(taggedVersion(tags, "latest")), range, node));
  return picked ?? exactly(taggedVersion(tags, wanted)) ?? null;
}

/** What a user of `version` is measured against: nobody on a stable release is behind a prerelease. */
export const upgradeTarget = ({ latest, highestStable }: LivePackage, version: string): string =>
  isPrerelease(latest.version) && !isPrerelease(version) ? (highestStable ?? latest.version) : latest.version;

/** How far `version` is behind `latest`. Below 1.0.0, any step that `^` would not take counts as major. */
export function lagBehind(version: string, latest: string): "major" | "minor" | "patch" | null {
  const [from, to] = [parseVersion(version), parseVersion(latest)];
  if (!from || !to || from.compare(to) >= 0) return null;
  const breaking = to.major > 0 ? "major" : to.minor > 0 ? "minor" : "patch";
  if (from[breaking] !== to[breaking]) return "major";
  return from.minor === to.minor ? "patch" : "minor";
}

/** Keeps the order given. */
export function groupByMajor(releases: readonly Release[]): [line: string, releases: Release[]][] {
  const groups = new Map<string, Release[]>();
  for (const release of releases) {
    // Far quicker than parsing, for the thousands of versions that are well formed.
    const major = /^(0|[1-9]\d*)\.\d+\.\d/.exec(release.version)?.[1];
    const line = major ? `${major}.x` : lineOf(release.version);
    if (!groups.get(line)?.push(release)) groups.set(line, [release]);
  }
  return [...groups];
}

export const isRange = (text: string): boolean => parseRange(text) !== null;
