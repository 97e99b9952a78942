// How what is learned about a package merges into its index entry. Fresher and better sources win.
import type { DailySeries } from "./daily-series.ts";
import { DAY_MS } from "./day.ts";
import type { PackageName } from "./names.ts";
import { isPlaceholder, type LivePackage } from "./package.ts";
import { growthOf, trendOf } from "./series/growth.ts";
import { lastDayOf } from "./series/window.ts";
import type { IndexEntry, Listing } from "./summary.ts";

/** Whole weeks, so that both periods hold the same weekdays. */
export const GROWTH_DAYS = 28;

// A copy of an old file looks new, so what came from a fuller source holds until it is this much older.
const FULLER_HOLDS_MS = 7 * DAY_MS;

export const blankEntry = (name: PackageName): IndexEntry => ({
  name,
  version: null,
  description: null,
  published: null,
  deprecated: false,
  downloads: null,
  growth: null,
  sparkline: null,
  created: null,
  placeholder: false,
  keywords: [],
  licenses: [],
  types: null,
  trend: null,
  describedAt: null,
  verified: false,
  countedAt: null,
});

export function withRecord(entry: IndexEntry, record: LivePackage, at: number): IndexEntry {
  const { version, description, published, keywords, licenses, declaresTypes } = record.latest;
  const typesKnown = entry.version === version ? entry.types : null;
  return {
    ...entry,
    version,
    description,
    published,
    keywords,
    licenses,
    deprecated: record.latest.deprecated !== null,
    created: record.created,
    placeholder: isPlaceholder(version, description),
    types: declaresTypes ? "bundled" : typesKnown,
    describedAt: at,
    verified: true,
  };
}

const isLaterRelease = ({ version, published }: Listing, entry: IndexEntry): boolean =>
  Boolean(
    version && version !== entry.version && published && entry.published && published > entry.published,
  );

function listedFacts(entry: IndexEntry, listing: Listing, at: number): Partial<IndexEntry> {
  const isLater = isLaterRelease(listing, entry);
  if (entry.verified && !isLater) return {};
  // Two rows of one catalogue add to each other.
  const isFuller = entry.published !== null && listing.published === null && entry.describedAt !== at;
  const holdsUntil = (entry.describedAt ?? 0) + (isFuller ? FULLER_HOLDS_MS : 0);
  const [first, second] = holdsUntil > at && !isLater ? [entry, listing] : [listing, entry];
  const version = first.version ?? second.version;
  const description = first.description ?? second.description;
  return {
    version,
    description,
    // A date belongs to its version.
    published: first.published ?? (second.version === version ? second.published : null),
    keywords: first.keywords.length > 0 ? first.keywords : second.keywords,
    licenses: first.licenses.length > 0 ? first.licenses : second.licenses,
    placeholder: isPlaceholder(version, description),
    describedAt: first === entry ? entry.describedAt : at,
    ...(entry.verified && { verified: false, deprecated: false, types: null }),
  };
}

function listedCounts(entry: IndexEntry, { week, month }: Listing, at: number): Partial<IndexEntry> {
  const held = entry.downloads;
  if ((week ?? month) === null) return {};
  const same = entry.countedAt === at && !held?.through ? held : null;
  const isFuller = held && (held.through !== null || (held.week !== null && week === null));
  if (held && !same && (entry.countedAt ?? 0) + (isFuller ? FULLER_HOLDS_MS : 0) > at) return {};
  return {
    downloads: { week: week ?? same?.week ?? null, month: month ?? same?.month ?? null, through: null },
    growth: null,
    sparkline: null,
    trend: null,
    countedAt: at,
  };
}

/** `at` is when the listing was true. */
export const withListing = (entry: IndexEntry, listing: Listing, at: number): IndexEntry =>
  Object.assign({ ...entry }, listedFacts(entry, listing, at), listedCounts(entry, listing, at));

export const sumOfLast = (series: DailySeries, days: number): number =>
  series.counts.slice(-days).reduce<number>((sum, count) => sum + (count ?? 0), 0);

/** `series` ends on the last counted day; `null` means that the source has not counted this package. */
export function withCounts(entry: IndexEntry, series: DailySeries | null, at: number): IndexEntry {
  if (!series) return { ...entry, countedAt: at };
  return {
    ...entry,
    downloads: { week: sumOfLast(series, 7), month: sumOfLast(series, 30), through: lastDayOf(series) },
    growth: growthOf(series, GROWTH_DAYS),
    sparkline: series.counts.slice(-30),
    trend: trendOf(series),
    countedAt: at,
  };
}
