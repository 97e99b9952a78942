// The whole registry's daily counts. They tell how far counting has got, and which days were outages.

import type { Day, DayRange } from "../../model/day.ts";
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import {
  coverDays,
  EMPTY_HISTORY,
  type History,
  lastDayKnown,
  unknownDays,
  withFetched,
} from "../../model/downloads/history.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { Kind } from "../../store/documents/documents.ts";
import { HISTORY } from "../../store/documents/history-kind.ts";
import { type Downloads, LONGEST_RANGE } from "../../upstream/downloads.ts";
import { ageOf, type Context, withFreshAnswers } from "../context.ts";
import { defineDerived } from "../resources/derived.ts";
import { attempt } from "../resources/failures.ts";
import { defineResource, load } from "../resources/resource.ts";
import { readStored, updateStored } from "../resources/stored.ts";

/** Not a valid package name. */
const WHOLE_REGISTRY = ":registry";

export interface Calendar {
  registry: History;
  lastCounted: Day;
}

export interface StoredCalendar extends Calendar {
  fetchedAt: number;
}

const calendarOf = (registry: History): Calendar => ({ registry, lastCounted: lastDayKnown(registry) });

const maxAgeMs = (ctx: Context): number => ctx.settings.refreshMs * 4;

export const isFresh = (ctx: Context, { fetchedAt }: StoredCalendar): boolean =>
  ageOf(ctx, fetchedAt) < maxAgeMs(ctx);

const REGISTRY_COUNTS = defineResource<Downloads | null, History>({
  kind: HISTORY as Kind<History | null>,
  upstream: "downloads",
  subject: () => WHOLE_REGISTRY,
  maxAgeMs,
  storesItself: true,
  async fetch(ctx, downloads, old): Promise<History | null> {
    const year = await downloads?.registryYear(ctx.urgency);
    return year ? record(ctx, old?.value ?? EMPTY_HISTORY, withoutUncounted(year), ctx.now()) : null;
  },
});

const CALENDAR = defineDerived<StoredCalendar | null>();

export const storedCalendar = (ctx: Context): Promise<StoredCalendar | null> =>
  CALENDAR(ctx, "", async () => {
    const stored = await readStored(ctx, REGISTRY_COUNTS, null);
    return stored?.value ? { ...calendarOf(stored.value), fetchedAt: stored.fetchedAt } : null;
  });

async function record(ctx: Context, old: History, fetched: DailySeries, at: number): Promise<History> {
  const merge = (history?: History | null): History =>
    withFetched(history ?? old, fetched, { registry: null, lastCounted: 0, at });
  await updateStored(ctx, REGISTRY_COUNTS, [[null, merge]], at);
  return merge();
}

/** The service gives zeros for days that it has not processed, even within `last-year`. */
function withoutUncounted({ start, counts }: DailySeries): DailySeries {
  const last = counts.findLastIndex(Boolean);
  return { start, counts: last < 0 ? counts : counts.slice(0, last + 1) };
}

/** Waits for a fresh one, and gives the stored one if the service fails. */
export async function loadCalendar(ctx: Context, downloads: Downloads): Promise<Lookup<Calendar>> {
  const lookup = await load(withFreshAnswers(ctx), REGISTRY_COUNTS, downloads);
  return mapLookup(lookup, calendarOf);
}

// A package's own zeros may be real, so no more than this many are taken for days not yet counted.
const MOST_UNCOUNTED_DAYS = 2;

/** For when only the whole registry's counts fail: a package's own tell how far counting has got. */
export async function calendarFromPackage(
  ctx: Context,
  downloads: Downloads,
  name: PackageName,
): Promise<Calendar | null> {
  const week = await attempt(ctx, `last week ${name}`, () => downloads.lastWeek(name, ctx.urgency));
  if (!week || "status" in week) return null;
  const counted = Math.max(withoutUncounted(week).counts.length, week.counts.length - MOST_UNCOUNTED_DAYS);
  const unknown = { start: week.start, counts: new Array<null>(counted).fill(null) };
  return calendarOf(
    await record(ctx, (await storedCalendar(ctx))?.registry ?? EMPTY_HISTORY, unknown, ctx.now()),
  );
}

/** The calendar with the registry's counts over `range` too. Rejects with `UpstreamError`. */
export async function extendCalendar(
  ctx: Context,
  downloads: Downloads,
  calendar: Calendar,
  range: DayRange,
): Promise<Calendar> {
  if (unknownDays(calendar.registry, range).length === 0) return calendar;
  let { registry } = (await storedCalendar(ctx)) ?? calendar;
  for (const chunk of coverDays(unknownDays(registry, range), LONGEST_RANGE.single)) {
    const fetched = await downloads.registryRange(chunk, ctx.urgency);
    // Older days say nothing about how far counting has got, so the document keeps its age.
    registry = await record(ctx, registry, fetched, (await storedCalendar(ctx))?.fetchedAt ?? 0);
  }
  return { ...calendar, registry };
}
