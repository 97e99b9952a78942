// The catalogue of the whole registry: an ordinary npm package with a monthly download count for every name.
import { type Day, isDay } from "../day.ts";
import type { PackageName } from "../package/names.ts";
import { LONG_TAIL_BELOW } from "./terms.ts";

export const CATALOGUE = {
  name: "download-counts" as PackageName,
  credit: "download-counts by nice-registry (MIT)",
  homepage: "https://github.com/nice-registry/download-counts",
  /** By default, names with fewer downloads a month are left out. */
  minDownloads: LONG_TAIL_BELOW,
};

/** The middle number of a version is the day of its build: 2.20260301.0. */
export function dayOfEdition(version: string): Day | null {
  const day = version.split(".")[1]?.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  return isDay(day) ? day : null;
}
