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

// Our own daily counts beat a listing's figure until they are this much older than it.
const OWN_COUNTS_HOLD_MS = 7 * DAY_MS;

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

function listedFacts(entry: IndexEntry, listing: Listing, at: number): Partial<IndexEntry> {
  if (entry.verified) return {};
  const [first, second] = (entry.describedAt ?? 0) > at ? [entry, listing] : [listing, entry];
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
    describedAt: Math.max(at, entry.describedAt ?? 0),
  };
}

function listedCounts(entry: IndexEntry, { week, month }: Listing, at: number): Partial<IndexEntry> {
  const holdsUntil = (entry.countedAt ?? 0) + (entry.downloads?.through ? OWN_COUNTS_HOLD_MS : 0);
  if ((week ?? month) === null || (entry.downloads && holdsUntil > at)) return {};
  // Two rows of one catalogue add to each other.
  const same = entry.countedAt === at ? entry.downloads : null;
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
