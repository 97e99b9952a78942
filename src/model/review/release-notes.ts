// Which notes belong to a version change: by version, by a release's tag, and by a guide's name.
import { isLower, isPrerelease, lagBehind, majorOf } from "../package/versions.ts";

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

export const RELEASES_ON_A_PAGE = 100;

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

export const isGuide = (path: string): boolean =>
  PROSE.test(path) && GUIDE.test(path) && !/(?:^|\/)(?:node_modules|tests?|templates?)\//.test(path);

/** Guides to the majors crossed, such as `docs/Migration-Guide-V5.md`, and those that name no version. */
export function pickGuides(paths: readonly string[], from: string, to: string): string[] {
  if (lagBehind(from, to) !== "major") return [];
  const [low, high] = [majorOf(from) ?? 0, majorOf(to) ?? 0];
  return paths.filter(isGuide).filter((path) => {
    const numbers = path.match(/(?<![\d.])\d{1,3}(?!\d)/g)?.map(Number) ?? [];
    if (numbers.length === 0 || high === 0) return true;
    // `from-v4` leads to the major after it.
    const target = Math.max(...numbers) + Number(numbers.length === 1 && /from[-_ ]?v?\d/i.test(path));
    return target > low && target <= high;
  });
}
