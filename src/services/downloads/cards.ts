// Gives index entries their download figures, in batches. No card fetches for itself.

import type { PackageName } from "../../model/package/names.ts";
import { withCounts } from "../../model/search/index-entry.ts";
import { type Card, type CountState, type IndexEntry, toSummary } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { runInBackground, singleFlight } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { isFresh, storedCalendar } from "./calendar.ts";
import { countPackages } from "./count.ts";
import { loggedDays, usesLogs } from "./logged.ts";
import { isOld } from "./recount.ts";
import type { SeriesByName } from "./series.ts";

/** A listing's figure has no last day, and neither has a package that the service does not know. */
const wasAsked = (entry: IndexEntry): boolean =>
  entry.sparkline !== null || (entry.countedAt !== null && !entry.downloads);

function storedState(entry: IndexEntry, hasSource: boolean): CountState {
  if (entry.sparkline) return "counted";
  return !hasSource ? "off" : wasAsked(entry) ? "uncounted" : "pending";
}

async function isBehindTest(ctx: Context): Promise<(entry: IndexEntry) => boolean> {
  const [calendar, logged] = await Promise.all([storedCalendar(ctx), loggedDays(ctx)]);
  const served = calendar && isFresh(ctx, calendar) ? calendar.lastCounted : null;
  return (entry) => {
    const lastCounted = usesLogs(ctx, entry.name) ? logged.at(-1) : served;
    return isOld(ctx, entry) || (entry.sparkline !== null && entry.downloads?.through !== lastCounted);
  };
}

/** What has arrived by the deadline. Once counting has ended, a name without an answer is unavailable. */
async function countBy(ctx: Context, names: PackageName[], deadline: Deadline): Promise<SeriesByName> {
  const arrived: SeriesByName = new Map();
  const note = (series: SeriesByName): void => {
    for (const [name, lookup] of series) arrived.set(name, lookup);
  };
  const counting = singleFlight(ctx, `count ${names}`, (inner) => countPackages(inner, names, note));
  const all = await deadline.or(counting, null);
  const cause = "The downloads service is failing.";
  return all
    ? new Map(names.map((name) => [name, all.get(name) ?? { status: "unavailable", cause }]))
    : arrived;
}

/** Without a deadline, nothing is fetched or waited for. */
export async function toCards(
  ctx: Context,
  entries: readonly IndexEntry[],
  deadline: Deadline | null,
): Promise<Card[]> {
  const hasLogs = (await loggedDays(ctx)).length > 0;
  const hasSource = ({ name }: IndexEntry): boolean => hasLogs || !usesLogs(ctx, name);
  const stored = (entry: IndexEntry): Card => ({
    ...toSummary(entry),
    counts: storedState(entry, hasSource(entry)),
  });
  const countable = entries.filter(hasSource);
  if (!deadline || countable.length === 0) return entries.map(stored);

  const isBehind = await isBehindTest(ctx);
  const mustWait = (entry: IndexEntry): boolean =>
    !wasAsked(entry) || (ctx.whenStale === "wait" && isBehind(entry));
  const later = countable.filter((entry) => !mustWait(entry) && isBehind(entry)).map(({ name }) => name);
  if (later.length > 0) runInBackground(ctx, `count ${later}`, (inner) => countPackages(inner, later));

  const now = countable.filter(mustWait).map(({ name }) => name);
  if (now.length === 0) return entries.map(stored);
  const results = await countBy(ctx, now, deadline);
  return entries.map((entry) => {
    const lookup = results.get(entry.name);
    if (lookup?.status === "found") return stored(withCounts(entry, lookup.value, ctx.now()));
    if (!lookup || entry.sparkline) return stored(entry);
    return { ...toSummary(entry), counts: lookup.status === "missing" ? "uncounted" : lookup.status };
  });
}
