// Which notes belong to a version change: by version, by a release's tag, and by a guide's name.
import { isLower, isPrerelease, majorOf } from "../package/versions.ts";

export interface ReleaseNote {
  version: string;
  html: string;
  source: "changelog" | "github" | "guide";
  /** The file in the tarball, for a changelog or a guide. */
  path: string | null;
  /** The release's page on GitHub. */
  url: string | null;
}

export interface ReleaseNotes {
  /** Guides, then the highest version first. */
  notes: ReleaseNote[];
  unchecked: string[];
}

/** One entry of a repository's releases page. */
export interface RepositoryRelease {
  tag: string;
  /** Markdown. */
  body: string;
}

/** Above the lower version, up to the higher, and with it. */
export function isBetween(version: string, from: string, to: string): boolean {
  const [low, high] = isLower(to, from) ? [to, from] : [from, to];
  return isLower(low, version) && !isLower(high, version);
}

/** Prereleases often have no notes of their own, so they are not missed unless one is the target. */
export const versionsBetween = (versions: readonly string[], from: string, to: string): string[] =>
  versions.filter((version) => isBetween(version, from, to) && (version === to || !isPrerelease(version)));

const TAG = /^(?:(.+?)[@/_-])??v?\.?(\d+\.\d+\.\d+(?:-[\w.-]+)?(?:\+[\w.-]+)?)$/i;

/**
 * A package's releases by version. A monorepo's tags name the package (`@acme/ui@1.2.0`, `ui-v1.2.0`, `packages/ui/v1.2.0`),
 * and once one does, its bare tags (`v1.2.0`) in a package's folder are taken for another package's.
 */
export function releasesOfPackage<T extends { tag: string }>(
  releases: readonly T[],
  name: string,
  directory: string | null,
): Map<string, T> {
  const unscoped = name.replace(/^@[^/]+\//, "");
  const spellings = [name, name.slice(1), name.slice(1).replace("/", "-")].slice(
    0,
    name === unscoped ? 1 : 3,
  );
  const labels = new Set(
    [...spellings, unscoped, directory, directory?.split("/").at(-1)].map((each) => each?.toLowerCase()),
  );
  const tagged = releases.flatMap((release) => {
    const [, label, version] = TAG.exec(release.tag) ?? [];
    return version ? [{ release, version, label: label?.toLowerCase().replace(/^releases?$/, "") }] : [];
  });
  const named = tagged.filter(({ label }) => label && labels.has(label));
  const bare = directory && named.length > 0 ? [] : tagged.filter(({ label }) => !label);
  return new Map([...bare, ...named].map(({ version, release }) => [version, release]));
}

const GUIDE = /(?:^|[/_. -])(?:migrat(?:e|ing|ions?)|upgrad(?:e|es|ing)|breaking[-_ ]?changes)(?![a-z])/i;
const PROSE = /(?:\.(?:md|markdown|mdx|txt|rst)|(?:^|\/)[A-Z_-]+)$/;

/**
 * Guides to the majors crossed, such as `docs/Migration-Guide-V5.md`. One that names no version counts
 * if the change touched it.
 */
export function pickGuides(
  changed: readonly string[],
  all: readonly string[],
  from: string,
  to: string,
): string[] {
  const [low, high] = [majorOf(from) ?? 0, majorOf(to) ?? 0];
  const touched = new Set(changed);
  return all.filter((path) => {
    if (!PROSE.test(path) || !GUIDE.test(path) || /(?:^|\/)(?:node_modules|tests?|templates?)\//.test(path))
      return false;
    const numbers = [
      ...path
        .slice(path.search(GUIDE) > path.lastIndexOf("/") ? path.lastIndexOf("/") + 1 : 0)
        .matchAll(/(?<![\d.])(\d{1,3})(?!\d)/g),
    ];
    const named = Math.max(...numbers.map(([, number]) => Number(number)));
    if (numbers.length === 0 || high === 0) return touched.has(path);
    // `from-v4` leads to the major after it.
    const target = numbers.length === 1 && /from[-_ ]?v?\d/i.test(path) ? named + 1 : named;
    return target > low && target <= high;
  });
}
