// Gives index entries their download figures, in batches. No card fetches for itself.
import type { DailySeries } from "../../model/daily-series.ts";
import type { Day } from "../../model/day.ts";
import { blankEntry, withCounts } from "../../model/index-entry.ts";
import { foundValue } from "../../model/lookup.ts";
import type { PackageName } from "../../model/names.ts";
import { LAST_YEAR } from "../../model/period.ts";
import { lastDayOf } from "../../model/series/window.ts";
import { type Card, type CountState, type IndexEntry, toSummary } from "../../model/summary.ts";
import { behind, inBackground, shared } from "../background.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import type { Deadline } from "../deadline.ts";
import { type Calendar, loadCalendar, storedCalendar } from "./calendar.ts";
import { requestGroups, storedHistories } from "./fill.ts";
import { loggedDays, loggedSeries, usesLogs } from "./logged.ts";
import { answerFrom, loadAllSeries, recount, type SeriesByName } from "./series.ts";

// More requests than this queue as background work, behind anyone who opens a package.
const URGENT_REQUESTS = 3;

/** Fetches the last year of each, one request at a time, and writes the figures to the index. */
export async function countPackages(
  ctx: Context,
  names: readonly PackageName[],
  onCounted?: (series: SeriesByName) => void,
): Promise<SeriesByName> {
  const all: SeriesByName = new Map();
  const groups = [
    names.filter((name) => usesLogs(ctx, name)),
    ...requestGroups(names.filter((name) => !usesLogs(ctx, name))),
  ];
  for (const [index, group] of groups.entries()) {
    if (ctx.stopping.aborted) break;
    const series = await loadAllSeries(
      { ...(index > URGENT_REQUESTS ? inBackground(ctx) : ctx), whenStale: "wait" },
      group,
      LAST_YEAR,
    );
    await recountOutdated(ctx, series);
    for (const [name, lookup] of series) all.set(name, lookup);
    onCounted?.(series);
  }
  return all;
}

/** A fetch writes its own figures. This covers histories that were stored before their package was indexed. */
async function recountOutdated(ctx: Context, series: SeriesByName): Promise<void> {
  const outdated = new Map<PackageName, DailySeries | null>();
  for (const [name, entry] of await ctx.store.packages.entries([...series.keys()])) {
    const lookup = series.get(name);
    const counts = foundValue(lookup);
    if (!counts && lookup?.status !== "missing") continue;
    const moved = counts && (entry.downloads?.through !== lastDayOf(counts) || usesLogs(ctx, name));
    if (moved || isOld(ctx, entry)) outdated.set(name, counts);
  }
  await recount(ctx, outdated);
}

const isOld = (ctx: Context, entry: IndexEntry): boolean =>
  ctx.now() - (entry.countedAt ?? 0) >= slowRefreshMs(ctx);

/** A listing's figure has no last day, and neither has a package that the service does not know. */
const wasAsked = (entry: IndexEntry): boolean =>
  entry.sparkline !== null || (entry.countedAt !== null && !entry.downloads);

/** The state of an entry's figures as the store has them. */
function storedCountState(entry: IndexEntry, hasSource: boolean): CountState {
  if (entry.sparkline) return "counted";
  return !hasSource ? "off" : wasAsked(entry) ? "uncounted" : "pending";
}

const hasCountSource = async (ctx: Context): Promise<(name: PackageName) => boolean> => {
  const hasLogs = (await loggedDays(ctx)).length > 0;
  return (name) => hasLogs || !usesLogs(ctx, name);
};

async function lastCountedDays(
  ctx: Context,
  deadline: Deadline,
): Promise<(name: PackageName) => Day | undefined> {
  const { downloads } = ctx.upstreams;
  const logged = (await loggedDays(ctx)).at(-1);
  const served = downloads && foundValue(await deadline.lookup(loadCalendar(ctx, downloads)))?.lastCounted;
  return (name) => (usesLogs(ctx, name) ? logged : (served ?? undefined));
}

/** Without a deadline, nothing is fetched or waited for. */
export async function toCards(
  ctx: Context,
  entries: readonly IndexEntry[],
  deadline: Deadline | null,
): Promise<Card[]> {
  const hasSource = await hasCountSource(ctx);
  const stored = (entry: IndexEntry): Card => ({
    ...toSummary(entry),
    counts: storedCountState(entry, hasSource(entry.name)),
  });
  const countable = entries.filter(({ name }) => hasSource(name));
  if (!deadline || countable.length === 0) return entries.map(stored);

  const lastCounted = await lastCountedDays(ctx, deadline);
  const isBehind = (entry: IndexEntry): boolean =>
    isOld(ctx, entry) || (entry.sparkline !== null && entry.downloads?.through !== lastCounted(entry.name));
  const mustWait = (entry: IndexEntry): boolean =>
    !wasAsked(entry) || (ctx.whenStale === "wait" && isBehind(entry));
  const later = countable.filter((entry) => !mustWait(entry) && isBehind(entry)).map(({ name }) => name);
  if (later.length > 0) behind(ctx, `count ${later}`, (inner) => countPackages(inner, later));

  const now = countable.filter(mustWait).map(({ name }) => name);
  if (now.length === 0) return entries.map(stored);
  const arrived: SeriesByName = new Map();
  const note = (series: SeriesByName): void => {
    for (const [name, lookup] of series) arrived.set(name, lookup);
  };
  const counting = shared(ctx, `count ${now}`, (inner) => countPackages(inner, now, note));
  const results = await deadline.or(counting, arrived);
  return entries.map((entry) => {
    const lookup = results.get(entry.name);
    if (lookup?.status === "found") return stored(withCounts(entry, lookup.value, ctx.now()));
    if (!lookup || entry.sparkline) return stored(entry);
    return { ...toSummary(entry), counts: lookup.status === "missing" ? "uncounted" : lookup.status };
  });
}

/** Cards and last year's series straight from stored histories, for sets too large to wait for. */
export async function storedCards(
  ctx: Context,
  names: readonly PackageName[],
): Promise<{ cards: Card[]; series: DailySeries[]; calendar: Calendar | null }> {
  const [entries, calendar, hasSource, histories, logged] = await Promise.all([
    ctx.store.packages.entries(names),
    ctx.upstreams.downloads && storedCalendar(ctx),
    hasCountSource(ctx),
    storedHistories(
      ctx,
      names.filter((name) => !usesLogs(ctx, name)),
    ),
    loggedSeries(
      ctx,
      names.filter((name) => usesLogs(ctx, name)),
      LAST_YEAR,
    ),
  ]);
  const series: DailySeries[] = [];
  const cards = names.map((name): Card => {
    const entry = entries.get(name) ?? blankEntry(name);
    const history = histories.get(name);
    const lookup =
      history && calendar
        ? answerFrom(history, LAST_YEAR, calendar, Number.POSITIVE_INFINITY)
        : logged.get(name);
    if (lookup?.status === "missing") return { ...toSummary(entry), counts: "uncounted" };
    if (lookup?.status !== "found")
      return { ...toSummary(entry), counts: storedCountState(entry, hasSource(name)) };
    series.push(lookup.value);
    const inStep = entry.downloads?.through === lastDayOf(lookup.value);
    return { ...toSummary(inStep ? entry : withCounts(entry, lookup.value, 0)), counts: "counted" };
  });
  return { cards, series, calendar };
}
