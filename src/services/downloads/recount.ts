// Keeps the index's download figures, which cards show, equal to the histories that pages draw.

import { type DayRange, lastDays } from "../../model/day.ts";
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { type History, hasGaps, lastDayKnown, seriesOf } from "../../model/downloads/history.ts";
import { lastDayOf } from "../../model/downloads/window.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { GROWTH_DAYS, withCounts } from "../../model/search/index-entry.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import type { EntryChange } from "../../store/search-index/writer.ts";
import { ageOf, type Context, slowRefreshMs } from "../context.ts";
import { writeBestEffort } from "../resources/background.ts";
import type { Calendar } from "./calendar.ts";
import { usesLogs } from "./logged.ts";

/** `null` for a package that its source has not counted. */
type RecentCounts = [PackageName, DailySeries | null][];

export const isOld = (ctx: Context, entry: IndexEntry): boolean =>
  ageOf(ctx, entry.countedAt ?? 0) >= slowRefreshMs(ctx);

async function recount(ctx: Context, recent: RecentCounts): Promise<void> {
  const at = ctx.now();
  const changes = recent.map(([name, series]): [PackageName, EntryChange] => [
    name,
    (old) => old && withCounts(old, series, at),
  ]);
  if (changes.length > 0) await writeBestEffort(ctx, ctx.store.packages.change(new Map(changes)));
}

/** For histories that have just gained the days of `fetched`. */
export function recountFetched(
  ctx: Context,
  { lastCounted }: Calendar,
  histories: ReadonlyMap<PackageName, History>,
  fetched: DayRange,
): Promise<void> {
  const recent = [...histories].flatMap(([name, history]): RecentCounts => {
    if (!history.counted) return [[name, null]];
    const days = lastDays(2 * GROWTH_DAYS, lastDayKnown(history));
    const changed = days.to >= lastCounted && fetched.to >= days.from && !hasGaps(history, days);
    return changed ? [[name, seriesOf(history, days)]] : [];
  });
  return recount(ctx, recent);
}

/** For counts from logs, and histories that were stored before their package was indexed. */
export async function recountOutdated(
  ctx: Context,
  lastYear: ReadonlyMap<PackageName, Lookup<DailySeries>>,
): Promise<void> {
  const outdated: RecentCounts = [];
  for (const [name, entry] of await ctx.store.packages.entries([...lastYear.keys()])) {
    const lookup = lastYear.get(name);
    const counts = foundValue(lookup);
    const isOutdated = counts
      ? usesLogs(ctx, name) || (entry.downloads?.through ?? "") < lastDayOf(counts) || isOld(ctx, entry)
      : lookup?.status === "missing" && isOld(ctx, entry);
    if (isOutdated) outdated.push([name, counts]);
  }
  await recount(ctx, outdated);
}
