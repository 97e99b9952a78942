// How what is learned about a package merges into its index entry. Fresher and better sources win.

import { DAY_MS, type Day } from "../day.ts";
import type { DailySeries } from "../downloads/daily-series.ts";
import { growthOf, trendOf } from "../downloads/growth.ts";
import { lastDayOf } from "../downloads/window.ts";
import type { PackageName } from "../package/names.ts";
import { isPlaceholder, type LivePackage, type Manifest } from "../package/package.ts";
import { catalogueDayOf, type IndexEntry, type Listing, type Summary } from "./summary.ts";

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
  unpackedSize: null,
  trend: null,
  describedAt: null,
  verified: false,
  countedAt: null,
});

/** What the index takes from a manifest. */
export type Described = Pick<
  Manifest,
  | "version"
  | "description"
  | "published"
  | "deprecated"
  | "keywords"
  | "licenses"
  | "declaresTypes"
  | "unpackedSize"
>;

/** `manifest` is that of the latest version. On its own, it does not say when that was published. */
export function withManifest(entry: IndexEntry, manifest: Described, at: number): IndexEntry {
  const { version, description, keywords, licenses, declaresTypes } = manifest;
  const same = entry.version === version ? entry : null;
  return {
    ...entry,
    version,
    description,
    published: manifest.published ?? same?.published ?? null,
    keywords,
    licenses: licenses.length === 0 && same ? same.licenses : licenses,
    deprecated: manifest.deprecated !== null,
    placeholder: isPlaceholder(version, description),
    types: declaresTypes && !same?.verified ? "bundled" : (same?.types ?? null),
    unpackedSize: manifest.unpackedSize ?? same?.unpackedSize ?? null,
    describedAt: at,
    verified: true,
  };
}

/** For a package that its registry no longer has. Its counts stay, since they may have been imported. */
export function withoutRecord(entry: IndexEntry): IndexEntry | null {
  if (!entry.downloads || (entry.downloads.through && !catalogueDayOf(entry.downloads))) return null;
  // As a placeholder it is in no list, and the next record of it undoes that.
  return { ...entry, placeholder: true, verified: false };
}

export const withRecord = (entry: IndexEntry, { latest, created }: LivePackage, at: number): IndexEntry => ({
  ...withManifest(entry, latest, at),
  published: latest.published,
  created,
});

function isLaterRelease({ version, published }: Listing, entry: IndexEntry): boolean {
  if (!version || version === entry.version || !published) return false;
  if (entry.published) return published > entry.published;
  return entry.verified && Date.parse(published) > (entry.describedAt ?? 0);
}

function takeFacts(entry: IndexEntry, listing: Listing, at: number): void {
  const isLater = isLaterRelease(listing, entry);
  if (entry.verified && !isLater) {
    if (listing.version === entry.version) entry.published ??= listing.published;
    return;
  }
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
  if (isLater) Object.assign(entry, { verified: false, deprecated: false, types: null, unpackedSize: null });
}

function takeCounts(entry: IndexEntry, { week, month }: Listing, at: number): void {
  if ((week ?? month) === null) return;
  const held = entry.downloads;
  // Two rows of one catalogue add to each other.
  const same = entry.countedAt === at && !held?.through ? held : null;
  const isFuller = held && held.week !== null && (held.through !== null || week === null);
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

/** The month that ended on `day`, from the registry's catalogue. Gives `old` itself where that is as fresh. */
export function withCatalogueCount(
  old: IndexEntry | null,
  name: PackageName,
  month: number,
  { day, at }: { day: Day; at: number },
): IndexEntry {
  if (old?.downloads && (old.downloads.through ? old.downloads.through >= day : (old.countedAt ?? 0) >= at))
    return old;
  const entry = old ? { ...old, growth: null, sparkline: null, trend: null } : blankEntry(name);
  entry.downloads = { week: null, month, through: day };
  entry.countedAt = at;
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
