// How last week's downloads divide between a package's versions.
import { lineOf, majorOf, sortByVersion } from "../package/versions.ts";

export type VersionCounts = [version: string, downloads: number][];

export interface LineShare {
  /** `4.x` or `4.2.x`. */
  line: string;
  downloads: number;
  /** From 0 to 1. */
  share: number;
}

const totalOf = (counts: VersionCounts): number => counts.reduce((sum, [, downloads]) => sum + downloads, 0);

/** Highest version first, without the lines that nobody downloaded. */
export function sharesBy(by: "major" | "minor", counts: VersionCounts): LineShare[] {
  const total = totalOf(counts);
  const lines = new Map<string, number>();
  const used = counts
    .filter(([, downloads]) => downloads > 0)
    .map(([version, downloads]) => ({ version, downloads }));
  for (const { version, downloads } of sortByVersion(used)) {
    const line = lineOf(version, by);
    lines.set(line, (lines.get(line) ?? 0) + downloads);
  }
  return [...lines].map(([line, downloads]) => ({ line, downloads, share: downloads / total }));
}

/** The share of downloads that go to a lower major than `latest`'s, or `null` without downloads. */
export function shareLeftBehind(counts: VersionCounts, latest: string): number | null {
  const major = majorOf(latest) ?? 0;
  const total = totalOf(counts);
  return total > 0
    ? totalOf(counts.filter(([version]) => (majorOf(version) ?? major) < major)) / total
    : null;
}
