// The few facts about a package that cards, lists, search and posts share.
import type { Day } from "../day.ts";
import type { PackageName } from "../package/names.ts";
import type { TypesSource } from "../package/package.ts";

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

/** A package's row in the index. */
export interface IndexEntry extends Summary {
  created: string | null;
  placeholder: boolean;
  keywords: string[];
  licenses: string[];
  types: TypesSource | null;
  /** Growth without spikes, for the trending list. */
  trend: number | null;
  /** When the facts were true, in epoch milliseconds. */
  describedAt: number | null;
  /** Whether the facts came from the package's own record, not from a search reply or a catalogue. */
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
