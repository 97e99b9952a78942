// A package's lines of releases: the sets of versions that `^` moves within.
import type { Release } from "../package/package.ts";
import { isPrerelease, lineOf } from "../package/versions.ts";

/** `4.x`, or `0.4.x` below 1.0.0. */
export function caretLineOf(version: string): string {
  const major = lineOf(version);
  return major === "0.x" ? lineOf(version, "minor") : major;
}

/** The highest stable release of each line. `releases` are highest first, and so is the result. */
export function newestOfEachLine(releases: readonly Release[]): Release[] {
  const newest = new Map<string, Release>();
  for (const release of releases) {
    if (isPrerelease(release.version)) continue;
    const line = caretLineOf(release.version);
    if (line !== "other" && !newest.has(line)) newest.set(line, release);
  }
  return [...newest.values()];
}
