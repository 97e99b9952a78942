// Daily counts from the downloads service: from stored histories where they will do, else by filling their gaps.

import { addDays, type Day, dayOf, daysBetween } from "../../model/day.ts";
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import {
  EMPTY_HISTORY,
  type History,
  hasGaps,
  isSettled,
  lastDayKnown,
  NEARLY_CURRENT_DAYS,
  seriesOf,
} from "../../model/downloads/history.ts";
import { type Period, rangeOf, YEAR_DAYS } from "../../model/downloads/period.ts";
import { found, type Lookup, type NotFound } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { Downloads } from "../../upstream/downloads.ts";
import type { Context } from "../context.ts";
import { runInBackground, singleFlight } from "../resources/background.ts";
import { attempt } from "../resources/failures.ts";
import { noteLookup } from "../resources/resource.ts";
import {
  type Calendar,
  calendarFromPackage,
  isFresh,
  loadCalendar,
  type StoredCalendar,
  storedCalendar,
} from "./calendar.ts";
import { daysDue, fillGroup, requestGroups, storedHistories } from "./fill.ts";

type Answers = Map<PackageName, Lookup<DailySeries>>;

export const UNCOUNTED: NotFound = {
  status: "missing",
  cause: "No downloads have been counted for it yet. A new package takes a day or two.",
};

const REFUSED: NotFound = { status: "unavailable", cause: "The downloads service refused this name." };

/** What a history can answer by itself. A period that runs up to the present may end early, and is then stale. */
export function answerFrom(history: History, period: Period, lastCounted: Day): Lookup<DailySeries> | null {
  if (!history.counted) return UNCOUNTED;
  const range = rangeOf(period, lastCounted);
  if (!hasGaps(history, range)) return found(seriesOf(history, range), history.checkedAt);
  const earlier = rangeOf(period, lastDayKnown(history));
  const runsToThePresent = !period.to || period.to > lastCounted;
  const usable = runsToThePresent && earlier.from <= earlier.to && !hasGaps(history, earlier);
  return usable ? found(seriesOf(history, earlier), history.checkedAt, true) : null;
}

async function calendarFor(
  ctx: Context,
  downloads: Downloads,
  [name]: readonly PackageName[],
): Promise<Lookup<Calendar>> {
  const lookup = await loadCalendar(ctx, downloads);
  const failed = lookup.status === "found" ? lookup.stale : lookup.status === "unavailable";
  const substitute = failed && name ? await calendarFromPackage(ctx, downloads, name) : null;
  return substitute ? found(substitute, ctx.now()) : lookup;
}

/** Brings the calendar up to date, then the histories. Where that fails, what is stored answers. */
async function fetchSeries(
  ctx: Context,
  downloads: Downloads,
  names: readonly PackageName[],
  period: Period,
): Promise<Answers> {
  const calendar = await calendarFor(ctx, downloads, names);
  if (calendar.status !== "found") return new Map(names.map((name) => [name, calendar]));
  const { lastCounted } = calendar.value;
  const range = rangeOf(period, lastCounted);
  const answers: Answers = new Map();
  const fillAndAnswer = async (group: PackageName[]): Promise<void> => {
    const key = `history ${range.from} ${range.to} ${group}`;
    const filled = await singleFlight(ctx, key, (inner) =>
      attempt(inner, key, () => fillGroup(inner, downloads, calendar.value, group, range)),
    );
    const [histories, failure] =
      filled instanceof Map ? [filled, REFUSED] : [await storedHistories(ctx, group), filled];
    for (const [name, history] of histories)
      answers.set(name, answerFrom(history, period, lastCounted) ?? failure);
  };
  await Promise.all(requestGroups(names).map(fillAndAnswer));
  return answers;
}

/** Whether asking the service could change the answer. */
function isDue(ctx: Context, calendar: StoredCalendar, history: History, period: Period): boolean {
  const range = rangeOf(period, calendar.lastCounted);
  if (isFresh(ctx, calendar)) return daysDue(ctx, calendar, history, range).length > 0;
  // Each refresh of the calendar reads the last year again, which is how a refilled outage is noticed.
  return range.to !== period.to || !isSettled(history, range, addDays(calendar.lastCounted, -YEAR_DAYS));
}

/** Whether an answer that is due may be given while it is refreshed. */
function mayServeStale(
  ctx: Context,
  calendar: StoredCalendar,
  answer: Lookup<DailySeries>,
  history: History,
  period: Period,
): boolean {
  if (ctx.whenStale === "wait") return false;
  if (answer.status !== "found") return true;
  const known = lastDayKnown(history);
  if (period.to) return period.to <= known;
  const present = isFresh(ctx, calendar) ? calendar.lastCounted : dayOf(ctx.now());
  return daysBetween(known, present) <= NEARLY_CURRENT_DAYS;
}

export async function servedSeries(
  ctx: Context,
  downloads: Downloads,
  names: readonly PackageName[],
  period: Period,
): Promise<Answers> {
  const [calendar, histories] = await Promise.all([storedCalendar(ctx), storedHistories(ctx, names)]);
  const answers: Answers = new Map();
  const later: PackageName[] = [];
  for (const [name, history] of histories) {
    const due = !calendar || isDue(ctx, calendar, history, period);
    ctx.meter.storeRead("history", !due ? "fresh" : history === EMPTY_HISTORY ? "miss" : "stale");
    const answer = calendar && answerFrom(history, period, calendar.lastCounted);
    if (!answer || (due && !mayServeStale(ctx, calendar, answer, history, period))) continue;
    answers.set(name, answer);
    if (due) later.push(name);
  }
  if (later.length > 0) {
    const key = `series ${JSON.stringify(period)} ${later}`;
    runInBackground(ctx, key, (inner) => fetchSeries(inner, downloads, later, period));
  }
  const now = names.filter((name) => !answers.has(name));
  if (now.length > 0)
    for (const [name, answer] of await fetchSeries(ctx, downloads, now, period)) answers.set(name, answer);
  answers.forEach(noteLookup);
  return answers;
}
