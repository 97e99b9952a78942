// Daily download counts for any packages over any period.
import type { DailySeries } from "../../model/daily-series.ts";
import { type DayRange, daysBetween, lastDays } from "../../model/day.ts";
import { EMPTY_HISTORY, type History, hasGaps, lastDayKnown, seriesOf } from "../../model/history.ts";
import { GROWTH_DAYS, withCounts } from "../../model/index-entry.ts";
import { found, type Lookup, type NotFound } from "../../model/lookup.ts";
import type { PackageName } from "../../model/names.ts";
import { type Period, rangeOf } from "../../model/period.ts";
import type { EntryChange } from "../../store/index-writer.ts";
import type { Downloads } from "../../upstream/downloads.ts";
import { behind, keep, shared } from "../background.ts";
import type { Context } from "../context.ts";
import { attempt, type Unavailable } from "../failures.ts";
import { type Calendar, extendCalendar, loadCalendar } from "./calendar.ts";
import { daysDue, fillGroup, type Histories, requestGroups, storedHistories } from "./fill.ts";
import { loggedSeries, noCountsCause, usesLogs } from "./logged.ts";

export type SeriesByName = Map<PackageName, Lookup<DailySeries>>;

const UNCOUNTED: NotFound = {
  status: "missing",
  cause: "No downloads have been counted for it yet. A new package takes a day or two.",
};

// A history that ends this close to the last counted day is shown while its newest days are fetched.
const NEARLY_CURRENT_DAYS = 7;

/** Brings the index's figures in line with histories that reach the last counted day. */
export async function recount(
  ctx: Context,
  recent: ReadonlyMap<PackageName, DailySeries | null>,
): Promise<void> {
  const at = ctx.now();
  const changes = [...recent].map(([name, series]): [PackageName, EntryChange] => [
    name,
    (old) => old && withCounts(old, series, at),
  ]);
  if (changes.length > 0) await keep(ctx, ctx.store.packages.change(new Map(changes)));
}

async function fill(
  ctx: Context,
  downloads: Downloads,
  calendar: Calendar,
  names: PackageName[],
  range: DayRange,
): Promise<Histories> {
  const histories = await fillGroup(ctx, downloads, calendar, names, range);
  const recent = lastDays(2 * GROWTH_DAYS, calendar.lastCounted);
  const current = [...histories].filter(
    ([, history]) => range.to >= recent.from && !hasGaps(history, recent),
  );
  await recount(
    ctx,
    new Map(current.map(([name, history]) => [name, history.counted ? seriesOf(history, recent) : null])),
  );
  return histories;
}

/** What a history can answer by itself. `slackDays` lets an open-ended period end that much early. */
export function answerFrom(
  history: History,
  period: Period,
  { lastCounted }: Calendar,
  slackDays: number,
): Lookup<DailySeries> | null {
  if (!history.counted) return UNCOUNTED;
  const range = rangeOf(period, lastCounted);
  if (!hasGaps(history, range)) return found(seriesOf(history, range), history.checkedAt);
  const known = lastDayKnown(history);
  const earlier = rangeOf(period, known);
  const usable =
    !period.to &&
    daysBetween(known, lastCounted) <= slackDays &&
    earlier.from <= earlier.to &&
    !hasGaps(history, earlier);
  return usable ? found(seriesOf(history, earlier), history.checkedAt, true) : null;
}

async function servedSeries(
  ctx: Context,
  downloads: Downloads,
  names: readonly PackageName[],
  period: Period,
): Promise<SeriesByName> {
  const [lookup, stored] = await Promise.all([loadCalendar(ctx, downloads), storedHistories(ctx, names)]);
  if (lookup.status !== "found") return new Map(names.map((name) => [name, lookup]));
  const calendar = lookup.value;
  const range = rangeOf(period, calendar.lastCounted);
  const answers: SeriesByName = new Map();
  const due: PackageName[] = [];
  for (const [name, history] of stored) {
    const isDue = daysDue(ctx, calendar, history, range).length > 0;
    ctx.meter.storeRead("history", !isDue ? "fresh" : history === EMPTY_HISTORY ? "miss" : "stale");
    const answer =
      isDue && ctx.whenStale === "wait" ? null : answerFrom(history, period, calendar, NEARLY_CURRENT_DAYS);
    if (answer) answers.set(name, answer);
    if (isDue) due.push(name);
  }
  const fillAndAnswer = async (group: PackageName[]): Promise<void> => {
    const key = `history ${range.from} ${range.to} ${group}`;
    const work = (inner: Context): Promise<Histories | Unavailable> =>
      attempt(inner, key, () => fill(inner, downloads, calendar, group, range));
    if (group.every((name) => answers.has(name))) return behind(ctx, key, work);
    const filled = await shared(ctx, key, work);
    const failure = filled instanceof Map ? UNCOUNTED : filled;
    for (const name of group) {
      const history = (filled instanceof Map ? filled : stored).get(name) ?? EMPTY_HISTORY;
      answers.set(name, answerFrom(history, period, calendar, Number.POSITIVE_INFINITY) ?? failure);
    }
  };
  await Promise.all(requestGroups(due).map(fillAndAnswer));
  return answers;
}

/** Has an entry for each name. Days not counted yet are left off, and registry-wide outages are `null`. */
export async function loadAllSeries(
  ctx: Context,
  names: readonly PackageName[],
  period: Period,
): Promise<SeriesByName> {
  const { downloads } = ctx.upstreams;
  const served = names.filter((name) => !usesLogs(ctx, name));
  const [fromLogs, fromService] = await Promise.all([
    loggedSeries(
      ctx,
      names.filter((name) => usesLogs(ctx, name)),
      period,
    ),
    downloads && served.length > 0 ? servedSeries(ctx, downloads, served, period) : [],
  ]);
  return new Map([...fromLogs, ...fromService]);
}

export const loadSeries = async (
  ctx: Context,
  name: PackageName,
  period: Period,
): Promise<Lookup<DailySeries>> => (await loadAllSeries(ctx, [name], period)).get(name) ?? UNCOUNTED;

/** The whole registry's counts. */
export async function loadRegistrySeries(ctx: Context, period: Period): Promise<Lookup<DailySeries>> {
  const { downloads } = ctx.upstreams;
  if (!downloads) return { status: "off", cause: noCountsCause(ctx) };
  const lookup = await loadCalendar(ctx, downloads);
  if (lookup.status !== "found") return lookup;
  const range = rangeOf(period, lookup.value.lastCounted);
  const key = `registry history ${range.from} ${range.to}`;
  return shared(ctx, key, (inner) =>
    attempt(inner, key, async () => ({
      ...lookup,
      value: seriesOf((await extendCalendar(inner, downloads, lookup.value, range)).registry, range),
    })),
  );
}

/** Starts on what any count needs, so that it overlaps with a request to the registry. */
export function prepareCounts(ctx: Context): void {
  const { downloads } = ctx.upstreams;
  if (downloads) loadCalendar(ctx, downloads).catch(() => {});
}
