// How what is learned about a package merges into its index entry. Fresher and better sources win.

import { DAY_MS } from "../day.ts";
import type { DailySeries } from "../downloads/daily-series.ts";
import { growthOf, trendOf } from "../downloads/growth.ts";
import { lastDayOf } from "../downloads/window.ts";
import type { PackageName } from "../package/names.ts";
import { isPlaceholder, type LivePackage } from "../package/package.ts";
import type { IndexEntry, Listing, Summary } from "./summary.ts";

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
    licenses: licenses.length === 0 && entry.version === version ? entry.licenses : licenses,
    deprecated: record.latest.deprecated !== null,
    created: record.created,
    placeholder: isPlaceholder(version, description),
    types: entry.version === version && entry.verified ? entry.types : declaresTypes ? "bundled" : typesKnown,
    describedAt: at,
    verified: true,
  };
}

/** For a package that its registry no longer has. Its counts stay, since they may have been imported. */
export function withoutRecord(entry: IndexEntry): IndexEntry | null {
  if (!entry.downloads || entry.downloads.through) return null;
  // As a placeholder it is in no list, and the next record of it undoes that.
  return { ...entry, placeholder: true, verified: false };
}

const isLaterRelease = ({ version, published }: Listing, entry: IndexEntry): boolean =>
  Boolean(
    version && version !== entry.version && published && entry.published && published > entry.published,
  );

function takeFacts(entry: IndexEntry, listing: Listing, at: number): void {
  const isLater = isLaterRelease(listing, entry);
  if (entry.verified && !isLater) return;
  const isFuller = entry.published !== null && listing.published === null && entry.describedAt !== at;
  const holds = !isLater && (entry.describedAt ?? 0) + (isFuller ? FULLER_HOLDS_MS : 0) > at;
  const first = holds ? entry : listing;
  const second = holds ? listing : entry;
  const version = first.version ?? second.version;
  // A date belongs to its version.
  entry.published = first.published ?? (second.version === version ? second.published : null);
  entry.version = version;
  entry.description = first.description ?? second.description;
  entry.keywords = first.keywords.length > 0 ? first.keywords : second.keywords;
  entry.licenses = first.licenses.length > 0 ? first.licenses : second.licenses;
  entry.placeholder = isPlaceholder(version, entry.description);
  if (!holds) entry.describedAt = at;
  if (isLater) Object.assign(entry, { verified: false, deprecated: false, types: null });
}

function takeCounts(entry: IndexEntry, { week, month }: Listing, at: number): void {
  if ((week ?? month) === null) return;
  const held = entry.downloads;
  // Two rows of one catalogue add to each other.
  const same = entry.countedAt === at && !held?.through ? held : null;
  const isFuller = held && (held.through !== null || (held.week !== null && week === null));
  if (held && !same && (entry.countedAt ?? 0) + (isFuller ? FULLER_HOLDS_MS : 0) > at) return;
  entry.downloads = { week: week ?? same?.week ?? null, month: month ?? same?.month ?? null, through: null };
  entry.growth = null;
  entry.sparkline = null;
  entry.trend = null;
  entry.countedAt = at;
}

/** `at` is when the listing was true. It runs for each row of a catalogue, so it makes only one object. */
export function withListing(old: IndexEntry | null, listing: Listing, at: number): IndexEntry {
  const entry = old ? { ...old } : blankEntry(listing.name);
  takeFacts(entry, listing, at);
  takeCounts(entry, listing, at);
  return entry;
}

export const sumOfLast = (series: DailySeries, days: number): number =>
  series.counts.slice(-days).reduce<number>((sum, count) => sum + (count ?? 0), 0);

/** `series` ends on the last counted day. */
export const figuresOf = (series: DailySeries): Pick<Summary, "downloads" | "growth" | "sparkline"> => ({
  downloads: { week: sumOfLast(series, 7), month: sumOfLast(series, 30), through: lastDayOf(series) },
  growth: growthOf(series, GROWTH_DAYS),
  sparkline: series.counts.slice(-30),
});

/** A `series` of `null` means that the source has not counted this package. */
export function withCounts(entry: IndexEntry, series: DailySeries | null, at: number): IndexEntry {
  if (!series) return { ...entry, countedAt: at };
  return { ...entry, ...figuresOf(series), trend: trendOf(series), countedAt: at };
}
