// The few facts about a package that cards, lists, search and posts share.
import type { Day } from "../day.ts";
import type { PackageName } from "../package/names.ts";
import type { TypesSource } from "../package/package.ts";
import { formatDate } from "../text/format.ts";

/** The last 7 and 30 days that the source has counted. A catalogue or a search reply does not give them all. */
export interface DownloadFigures {
  week: number | null;
  month: number | null;
  through: Day | null;
}

export interface Summary {
  name: PackageName;
  version: string | null;
  description: string | null;
  published: string | null;
  deprecated: boolean;
  downloads: DownloadFigures | null;
  /** The last 28 days against the 28 before: 0.1 is 10% more. */
  growth: number | null;
  /** The last 30 days. */
  sparkline: (number | null)[] | null;
}

/** Why a summary has no counts of its own yet, or `counted`. */
export type CountState = "counted" | "pending" | "uncounted" | "unavailable" | "off";

export interface Card extends Summary {
  counts: CountState;
}

/** What a list of results says of a package beside its summary, where that is known. */
export interface Details {
  licenses: string[];
  types: TypesSource | null;
  /** Of its own files, in bytes. */
  unpackedSize: number | null;
}

/** A package's row in the index. */
export interface IndexEntry extends Summary, Details {
  created: string | null;
  placeholder: boolean;
  keywords: string[];
  /** Growth without spikes, for the trending list. */
  trend: number | null;
  /** When the facts were true, in epoch milliseconds. */
  describedAt: number | null;
  /** Whether the facts came from the package's own record or manifest, not from a search reply or a catalogue. */
  verified: boolean;
  countedAt: number | null;
}

/** What a search reply or a catalogue says about a package. */
export interface Listing {
  name: PackageName;
  version: string | null;
  description: string | null;
  published: string | null;
  keywords: string[];
  licenses: string[];
  week: number | null;
  month: number | null;
}

export function toSummary(entry: Summary): Summary {
  const { name, version, description, published, deprecated, downloads, growth, sparkline } = entry;
  return { name, version, description, published, deprecated, downloads, growth, sparkline };
}

export const monthOf = (summary: Summary): number | null => summary.downloads?.month ?? null;

/** The day of a figure from the registry's catalogue, which gives a month and its last day but no week. */
export const catalogueDayOf = (downloads: DownloadFigures | null | undefined): Day | null =>
  downloads?.week === null ? downloads.through : null;

/** `as of 1 Mar 2026`, to stand beside a figure from the registry's catalogue. Any other figure has none. */
export function asOfText(downloads: DownloadFigures | null | undefined): string | null {
  const day = catalogueDayOf(downloads);
  return day && `as of ${formatDate(day)}`;
}

/** A comparator for the highest value first, with unknown values last and ties by name. */
export function highestFirst<T extends { name: string }>(
  value: (item: T) => number | string | null,
): (a: T, b: T) => number {
  return (a, b) => {
    const [x, y] = [value(a), value(b)];
    if (x === y) return a.name < b.name ? -1 : 1;
    return y === null || (x !== null && x > y) ? -1 : 1;
  };
}
