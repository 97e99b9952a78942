// Counts from imported access logs, for packages that no downloads service covers.

import { addDays, type Day, daysBetween, lengthOf } from "../../model/day.ts";
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { type Period, rangeOf } from "../../model/downloads/period.ts";
import { found, type Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { type Context, isPrivate } from "../context.ts";
import { defineDerived } from "../resources/derived.ts";

const LOGGED_DAYS = defineDerived<Day[]>();

export const usesLogs = (ctx: Context, name: PackageName): boolean =>
  !ctx.upstreams.downloads || isPrivate(ctx, name);

export const loggedDays = (ctx: Context): Promise<Day[]> => LOGGED_DAYS(ctx, "", ctx.store.logged.days);

export const noCountsCause = (ctx: Context): string =>
  ctx.upstreams.downloads
    ? "Private packages have no public download counts."
    : "Download counts are switched off.";

/** A day that no imported log covers is `null`. */
export async function loggedSeries(
  ctx: Context,
  names: readonly PackageName[],
  period: Period,
): Promise<Map<PackageName, Lookup<DailySeries>>> {
  const days = names.length > 0 ? await loggedDays(ctx) : [];
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last)
    return new Map(names.map((name) => [name, { status: "off", cause: noCountsCause(ctx) }]));
  const range = rangeOf(period, last, first);
  const covered = new Set(days);
  const blank = Array.from({ length: lengthOf(range) }, (_, index) =>
    covered.has(addDays(range.from, index)) ? 0 : null,
  );
  const counts = new Map<string, (number | null)[]>(names.map((name) => [name, [...blank]]));
  for (const { name, day, count } of await ctx.store.logged.daily(names, range)) {
    counts.get(name)?.splice(daysBetween(range.from, day as Day), 1, count);
  }
  return new Map(
    names.map((name) => [name, found({ start: range.from, counts: counts.get(name) ?? blank }, ctx.now())]),
  );
}
