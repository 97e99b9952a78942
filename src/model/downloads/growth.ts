// Change between two periods. Weekends are much quieter than weekdays, so days are compared by weekday.
import type { DailySeries } from "./daily-series.ts";
import { typicalOf } from "./estimate.ts";

const WEEKDAYS = [0, 1, 2, 3, 4, 5, 6];
const TREND_DAYS = 28;
/** Downloads on a typical day of the earlier period, below which a ratio is mostly noise. */
const TREND_FLOOR = 100;

/** One weekday within one period: how often it occurs, and the counts that it has. */
interface Weekday {
  days: number;
  counts: number[];
}

type WeekdayPair = [before: Weekday, after: Weekday];

/** The last two periods, weekday by weekday. Empty when the series does not cover both. */
function byWeekday({ counts }: DailySeries, days: number): WeekdayPair[] {
  const middle = counts.length - days;
  if (middle < days) return [];
  return WEEKDAYS.map((weekday) => {
    const before: Weekday = { days: 0, counts: [] };
    const after: Weekday = { days: 0, counts: [] };
    for (let index = middle - days + weekday; index < counts.length; index += 7) {
      const period = index < middle ? before : after;
      const count = counts[index];
      period.days++;
      if (typeof count === "number") period.counts.push(count);
    }
    return [before, after];
  });
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function dailyMean(weekdays: Weekday[]): number {
  const totals = weekdays.map(({ days, counts }) => days && (sum(counts) * days) / counts.length);
  return sum(totals) / sum(weekdays.map(({ days }) => days));
}

/**
 * The last `days` against the `days` before: 0.12 is 12% more. Each weekday keeps its weight however many
 * of its days an outage took, and one that a period lost altogether is left out of both.
 */
export function growthOf(series: DailySeries, days: number): number | null {
  const pairs = byWeekday(series, days);
  const usable = pairs.filter((pair) => pair.every((one) => one.days === 0 || one.counts.length > 0));
  // Periods under a week hold different weekdays, so a lost day has no twin to leave out.
  if (days < 7 && usable.length < pairs.length) return null;
  const base = dailyMean(usable.map(([before]) => before));
  return base > 0 ? dailyMean(usable.map(([, after]) => after)) / base - 1 : null;
}

/** Growth of the typical week over the last 28 days against the 28 before, for ranking what is trending. */
export function trendOf(series: DailySeries): number | null {
  const usable = byWeekday(series, TREND_DAYS).filter((pair) =>
    pair.every(({ counts }) => counts.length > 1),
  );
  const base = sum(usable.map(([before]) => typicalOf(before.counts)));
  if (usable.length === 0 || base < TREND_FLOOR * usable.length) return null;
  return sum(usable.map(([, after]) => typicalOf(after.counts))) / base - 1;
}
