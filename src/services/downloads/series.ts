// Daily download counts for any packages over any period, whichever source has them.

import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { seriesOf } from "../../model/downloads/history.ts";
import { type Period, rangeOf } from "../../model/downloads/period.ts";
import { found, type Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { recordingReads } from "../../runtime/reads.ts";
import type { Context } from "../context.ts";
import { singleFlight, track } from "../resources/background.ts";
import { attempt } from "../resources/failures.ts";
import { extendCalendar, isFresh, loadCalendar, storedCalendar } from "./calendar.ts";
import { loggedSeries, noCountsCause, usesLogs } from "./logged.ts";
import { servedSeries, UNCOUNTED } from "./served.ts";

export type SeriesByName = Map<PackageName, Lookup<DailySeries>>;

/** Has an entry for each name. Days not counted yet are left off, and registry-wide outages are `null`. */
export async function loadAllSeries(
  ctx: Context,
  names: readonly PackageName[],
  period: Period,
): Promise<SeriesByName> {
  const { downloads } = ctx.upstreams;
  const logged = names.filter((name) => usesLogs(ctx, name));
  const served = names.filter((name) => !usesLogs(ctx, name));
  const [fromLogs, fromService] = await Promise.all([
    loggedSeries(ctx, logged, period),
    downloads && served.length > 0 ? servedSeries(ctx, downloads, served, period) : [],
  ]);
  return new Map([...fromLogs, ...fromService]);
}

export const loadSeries = async (
  ctx: Context,
  name: PackageName,
  period: Period,
): Promise<Lookup<DailySeries>> => (await loadAllSeries(ctx, [name], period)).get(name) ?? UNCOUNTED;

/** The whole registry's counts. Ask after the packages' own, which bring the calendar up to date. */
export async function loadRegistrySeries(ctx: Context, period: Period): Promise<Lookup<DailySeries>> {
  const { downloads } = ctx.upstreams;
  if (!downloads) return { status: "off", cause: noCountsCause(ctx) };
  const stored = await storedCalendar(ctx);
  const lookup = stored ? found(stored, stored.fetchedAt) : await loadCalendar(ctx, downloads);
  if (lookup.status !== "found") return lookup;
  const range = rangeOf(period, lookup.value.lastCounted);
  const key = `registry history ${range.from} ${range.to}`;
  return singleFlight(ctx, key, (inner) =>
    attempt(inner, key, async () => ({
      ...lookup,
      value: seriesOf((await extendCalendar(inner, downloads, lookup.value, range)).registry, range),
    })),
  );
}

/** Starts on what any count needs, so that it overlaps with a request to the registry. */
export function prepareCounts(ctx: Context): void {
  const { downloads } = ctx.upstreams;
  if (!downloads) return;
  const prepare = async (): Promise<void> => {
    const stored = await storedCalendar(ctx);
    if (!stored || !isFresh(ctx, stored)) await loadCalendar(ctx, downloads);
  };
  void track(ctx, recordingReads(undefined, prepare));
}
