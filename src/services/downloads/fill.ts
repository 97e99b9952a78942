// Fetches the days that stored histories lack, in as few requests as the service allows.

import { type DayRange, dayNumber } from "../../model/day.ts";
import {
  coverDays,
  daysToAsk,
  EMPTY_HISTORY,
  type History,
  withFetched,
} from "../../model/downloads/history.ts";
import { mayHoldOutage } from "../../model/downloads/outages.ts";
import { type PackageName, scopeOf } from "../../model/package/names.ts";
import { inBatches } from "../../model/paging.ts";
import { HISTORY } from "../../store/documents/history-kind.ts";
import { type CountsByName, type Downloads, LARGEST_BULK, LONGEST_RANGE } from "../../upstream/downloads.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { ageOf, type Context, slowRefreshMs } from "../context.ts";
import { defineDocument, readManyStored, updateStored } from "../resources/stored.ts";
import { type Calendar, extendCalendar } from "./calendar.ts";
import { recountFetched } from "./recount.ts";

export type Histories = Map<PackageName, History>;

/** Filled a range of days at a time, for many packages at once, so it has no `fetch` of its own. */
const HISTORIES = defineDocument<PackageName, History>({ kind: HISTORY, subject: (name) => name });

export async function storedHistories(ctx: Context, names: readonly PackageName[]): Promise<Histories> {
  const stored = await readManyStored(ctx, HISTORIES, names);
  return new Map(names.map((name) => [name, stored.get(name)?.value ?? EMPTY_HISTORY]));
}

export const daysDue = (ctx: Context, { registry }: Calendar, history: History, range: DayRange): number[] =>
  daysToAsk(history, range, {
    registry,
    recheckBefore:
      ageOf(ctx, history.checkedAt) === Number.POSITIVE_INFINITY
        ? history.checkedAt
        : ctx.now() - slowRefreshMs(ctx),
  });

/** Names that can share a request: unscoped ones first, in bulk, then each scoped one alone. */
export function requestGroups(names: readonly PackageName[]): PackageName[][] {
  const scoped = names.filter(scopeOf).map((name) => [name]);
  return [
    ...inBatches(
      names.filter((name) => !scopeOf(name)),
      LARGEST_BULK,
    ),
    ...scoped,
  ];
}

/** Gives the histories that changed. */
async function record(
  ctx: Context,
  { registry, lastCounted }: Calendar,
  histories: Histories,
  counts: CountsByName,
): Promise<Histories> {
  const reading = { registry, lastCounted: dayNumber(lastCounted), at: ctx.now() };
  const changes = new Map<PackageName, (old: History | undefined) => History>();
  for (const [name, series] of counts) {
    changes.set(name, (old = EMPTY_HISTORY) =>
      series ? withFetched(old, series, reading) : { ...old, counted: false, checkedAt: reading.at },
    );
  }
  await updateStored(ctx, HISTORIES, changes, reading.at);
  return new Map([...changes].map(([name, change]) => [name, change(histories.get(name))]));
}

/** A package's counts are worth having even when the whole registry's cannot be had. */
const extendIfPossible = (
  ctx: Context,
  downloads: Downloads,
  calendar: Calendar,
  range: DayRange,
): Promise<Calendar> =>
  extendCalendar(ctx, downloads, calendar, range).catch((error: unknown) => {
    if (error instanceof UpstreamError) return calendar;
    throw error;
  });

/** Fills one of the `requestGroups`. Each chunk is kept as it arrives. Rejects with `UpstreamError`. */
export async function fillGroup(
  ctx: Context,
  downloads: Downloads,
  given: Calendar,
  names: readonly PackageName[],
  range: DayRange,
): Promise<Histories> {
  const histories = await storedHistories(ctx, names);
  const due = new Map([...histories].map(([name, history]) => [name, daysDue(ctx, given, history, range)]));
  let calendar = given;
  let asking = names.filter((name) => due.get(name)?.length);
  const days = [...new Set([...due.values()].flat())].sort((a, b) => a - b);
  const chunks = coverDays(days, asking.length > 1 ? LONGEST_RANGE.bulk : LONGEST_RANGE.single);
  for (const chunk of chunks) {
    if (asking.length === 0) break;
    const counts = await downloads.range(asking, chunk, ctx.urgency);
    if ([...counts.values()].some((series) => series && mayHoldOutage(series.counts)))
      calendar = await extendIfPossible(ctx, downloads, calendar, chunk);
    const changed = await record(ctx, calendar, histories, counts);
    await recountFetched(ctx, calendar, changed, chunk);
    for (const [name, history] of changed) histories.set(name, history);
    asking = asking.filter((name) => counts.get(name));
  }
  return histories;
}
