// Which releases get a marker when there is no room for all.
import type { Release } from "./plot.ts";
import { fitText, textWidth } from "./text.ts";

interface ReleaseLabel {
  x: number;
  text: string;
  /** The label's middle, which leaves `x` only to stay inside the plot. */
  middle: number;
}

const WIDEST_EMS = 8;
const SPACE_EMS = 1.5;

/** Majors first, then minors, patches and pre-releases. */
function rankOf(version: string): number {
  if (version.includes("-")) return 3;
  if (version.endsWith(".0.0")) return 0;
  return version.endsWith(".0") ? 1 : 2;
}

/** The most telling releases, the newest among equals, whose labels fit a plot that is `ems` wide. */
export function releaseLabels(releases: Release[], ems: number): ReleaseLabel[] {
  const ranks: Release[][] = [[], [], [], []];
  for (const release of releases.toReversed()) ranks[rankOf(release.version)]?.push(release);
  const placed: (ReleaseLabel & { reach: number })[] = [];
  const isFree = (x: number, reach: number): boolean =>
    placed.every((other) => Math.abs(other.middle - x) >= other.reach + reach + SPACE_EMS / ems);
  for (const rank of ranks) {
    const before = placed.length;
    for (const { x, version } of rank) {
      if (!isFree(x, 0)) continue;
      const text = fitText(version, 1, WIDEST_EMS);
      const reach = textWidth(text, 1) / 2 / ems;
      const middle = Math.min(1 - reach, Math.max(reach, x));
      if (isFree(middle, reach)) placed.push({ x, text, middle, reach });
    }
    // Lesser releases would mislead where greater ones were left out, and clutter where there are enough.
    if (placed.length - before < rank.length || placed.length >= 4) break;
  }
  return placed;
}
