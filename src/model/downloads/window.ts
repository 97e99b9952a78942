// Cutting, adding and totalling daily series.

import {
  addDays,
  type Day,
  type DayRange,
  dayFromNumber,
  dayNumber,
  daysBetween,
  FIRST_COUNTED_DAY,
} from "../day.ts";
import type { DailySeries } from "./daily-series.ts";

/** For an empty series, the day before its start. */
export const lastDayOf = (series: DailySeries): Day => addDays(series.start, series.counts.length - 1);

/** The days that the series and the range share, which may be none. */
export function sliceSeries(series: DailySeries, range: DayRange): DailySeries {
  const skipped = Math.max(0, daysBetween(series.start, range.from));
  const end = Math.max(0, daysBetween(series.start, range.to) + 1);
  return { start: addDays(series.start, skipped), counts: series.counts.slice(skipped, end) };
}

/** Adds day by day. A day is `null` only where no series has a count. */
export function sumSeries(list: readonly DailySeries[]): DailySeries {
  const parts = list
    .filter(({ counts }) => counts.length > 0)
    .map(({ start, counts }) => ({ first: dayNumber(start), counts }));
  if (parts.length === 0) return { start: list[0]?.start ?? FIRST_COUNTED_DAY, counts: [] };
  const first = parts.reduce((least, part) => Math.min(least, part.first), Infinity);
  const end = parts.reduce((most, part) => Math.max(most, part.first + part.counts.length), first);
  const sums = new Array<number | null>(end - first).fill(null);
  for (const part of parts) {
    let index = part.first - first;
    for (const count of part.counts) {
      if (count !== null) sums[index] = (sums[index] ?? 0) + count;
      index++;
    }
  }
  return { start: dayFromNumber(first), counts: sums };
}

export function totalOf(series: DailySeries): { total: number; missingDays: number } {
  let total = 0;
  let missingDays = 0;
  for (const count of series.counts) {
    if (count === null) missingDays++;
    else total += count;
  }
  return { total, missingDays };
}
