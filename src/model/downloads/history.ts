// A package's stored daily counts, with what is still to be asked.

import { type Day, type DayRange, dayFromNumber, dayNumber, lengthOf } from "../day.ts";
import type { DailySeries } from "./daily-series.ts";
import { isFarUnderUsual } from "./outages.ts";

/** Never fetched. */
const UNKNOWN = -1;
/** Zero, but so recent when fetched that npm may still fill it in. */
const UNSETTLED_ZERO = -2;
/** A day on which the whole registry read zero, or far less than is usual. */
export const OUTAGE = -3;

const SETTLES_AFTER_DAYS = 30;
// Late log lines change a day's total a little without being worth a request for every package.
const LEAST_REVISION = 0.001;

/** A history that ends this close to the last counted day is shown while its newest days are fetched. */
export const NEARLY_CURRENT_DAYS = 7;

export interface History {
  /** Day number of the first value. */
  first: number;
  /** A count, or one of the three marks above. */
  values: Float64Array;
  /** False when the source does not know the package. */
  counted: boolean;
  /** When the unsettled zeros, or the package's absence, were last confirmed. */
  checkedAt: number;
  /** Of the whole registry alone: the days whose total has changed since it was first read, and when that was seen. */
  revised?: [day: number, at: number][];
}

export const EMPTY_HISTORY: History = { first: 0, values: new Float64Array(), counted: true, checkedAt: 0 };

const valueOn = (history: History, day: number): number => history.values[day - history.first] ?? UNKNOWN;

export const lastDayKnown = (history: History): Day =>
  dayFromNumber(history.first + history.values.length - 1);

export function hasGaps(history: History, range: DayRange): boolean {
  const [from, to] = [dayNumber(range.from) - history.first, dayNumber(range.to) - history.first];
  if (from > to || !history.counted) return false;
  return from < 0 || to >= history.values.length || history.values.subarray(from, to + 1).includes(UNKNOWN);
}

interface Doubts {
  /** The whole registry's counts. An outage that it no longer shows has been refilled. */
  registry: History;
  /** Unsettled zeros confirmed before this instant are asked for again. */
  recheckBefore: number;
}

function daysWhere(
  history: History,
  range: DayRange,
  test: (mark: number, day: number) => boolean,
): number[] {
  const days: number[] = [];
  for (let day = dayNumber(range.from), last = dayNumber(range.to); day <= last; day++) {
    const value = valueOn(history, day);
    if (test(value, day)) days.push(day);
  }
  return days;
}

/** Day numbers, ascending. */
export const unknownDays = (history: History, range: DayRange): number[] =>
  daysWhere(history, range, (mark) => mark === UNKNOWN);

/** Whether no later answer could change a day of the range. `refillable` is the first outage day that could be. */
export const isSettled = (history: History, range: DayRange, refillable: Day): boolean =>
  history.counted &&
  daysWhere(history, range, (mark, day) => mark < 0 && (mark !== OUTAGE || day >= dayNumber(refillable)))
    .length === 0;

/** Day numbers that are unknown in `range`, or worth asking for again, ascending. */
export function daysToAsk(history: History, range: DayRange, { registry, recheckBefore }: Doubts): number[] {
  const recheck = history.checkedAt <= recheckBefore;
  if (!history.counted) return recheck ? daysWhere(EMPTY_HISTORY, range, () => true) : [];
  const days = daysWhere(history, range, (mark, day) => {
    if (mark === OUTAGE) return valueOn(registry, day) > 0;
    return mark === UNKNOWN || valueOn(registry, day) === OUTAGE || (mark === UNSETTLED_ZERO && recheck);
  });
  const revised = (registry.revised ?? [])
    .filter(([day, at]) => at > history.checkedAt && valueOn(history, day) !== UNKNOWN)
    .map(([day]) => day);
  if (revised.length === 0 && !days.some((day) => valueOn(history, day) === UNSETTLED_ZERO)) return days;
  // One instant dates all the revised days and unsettled zeros, so they are confirmed together, in the range or not.
  const whole = { from: dayFromNumber(history.first), to: lastDayKnown(history) };
  const unsettled = daysWhere(history, whole, (mark) => mark === UNSETTLED_ZERO);
  return [...new Set([...days, ...revised, ...unsettled])].sort((a, b) => a - b);
}

/** The fewest ranges of at most `longest` days that cover the ascending `days`, newest first. */
export function coverDays(days: readonly number[], longest: number): DayRange[] {
  const spans: [from: number, to: number][] = [];
  for (const day of days.toReversed()) {
    const open = spans.at(-1);
    if (open && open[1] - day < longest) open[0] = day;
    else spans.push([day, day]);
  }
  return spans.map(([from, to]) => ({ from: dayFromNumber(from), to: dayFromNumber(to) }));
}

interface Reading {
  /** `null` while reading the whole registry's own counts. */
  registry: History | null;
  lastCounted: number;
  at: number;
}

function markOf(count: number, day: number, { registry, lastCounted }: Reading): number {
  if (!registry) return count || OUTAGE;
  const whole = valueOn(registry, day);
  if (whole === OUTAGE) return OUTAGE;
  // Without the whole registry's count, a zero may yet prove to be an outage.
  return count || (lastCounted - day < SETTLES_AFTER_DAYS || whole === UNKNOWN ? UNSETTLED_ZERO : 0);
}

/** Marks the outages among the whole registry's new counts, and notes the days whose total has changed. */
function reviewRegistry(old: History, next: History, fetched: DailySeries, at: number): History {
  const start = dayNumber(fetched.start);
  const days = fetched.counts.flatMap((count, index) => (count ? [start + index] : []));
  const outages = days.filter((day) => isFarUnderUsual(next.values, day - next.first));
  for (const day of outages) next.values[day - next.first] = OUTAGE;
  const revised = new Map(old.revised);
  for (const day of days) {
    const [before, now] = [valueOn(old, day), valueOn(next, day)];
    if (before > 0 && now > 0 && Math.abs(now - before) > before * LEAST_REVISION) revised.set(day, at);
  }
  return revised.size > 0 ? { ...next, revised: [...revised] } : next;
}

/** Lays fetched counts over a history. */
export function withFetched(history: History, fetched: DailySeries, reading: Reading): History {
  const start = dayNumber(fetched.start);
  const end = start + fetched.counts.length;
  const had = history.values.length > 0;
  const first = had ? Math.min(history.first, start) : start;
  const values = new Float64Array(Math.max(had ? history.first + history.values.length : end, end) - first);
  values.fill(UNKNOWN).set(history.values, had ? history.first - first : 0);
  fetched.counts.forEach((count, index) => {
    if (count !== null) values[start - first + index] = markOf(count, start + index, reading);
  });
  const leftUnchecked = values.some(
    (value, i) => value === UNSETTLED_ZERO && (i < start - first || i >= end - first),
  );
  const next = { first, values, counted: true, checkedAt: leftUnchecked ? history.checkedAt : reading.at };
  return reading.registry ? next : reviewRegistry(history, next, fetched, reading.at);
}

/** The counts in a range that has no gaps. */
export function seriesOf(history: History, range: DayRange): DailySeries {
  const first = dayNumber(range.from);
  const counts = new Array<number | null>(Math.max(lengthOf(range), 0));
  for (let index = 0; index < counts.length; index++) {
    const value = valueOn(history, first + index);
    counts[index] = value >= 0 ? value : value === UNSETTLED_ZERO ? 0 : null;
  }
  return { start: range.from, counts };
}
