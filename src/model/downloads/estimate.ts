// What days without a count would typically have held.
import type { DailySeries } from "./daily-series.ts";

const NEARBY_DAYS = 14;

/** The lower median, which is never the highest of two or more counts. */
export const typicalOf = (counts: readonly number[]): number =>
  counts.toSorted((a, b) => a - b)[(counts.length - 1) >> 1] ?? 0;

/**
 * The sum for the days from index `first` up to `next` that are `null` or outside the series. Each takes the
 * typical count of its own weekday nearby: scaling up by days alone would turn a lone Sunday into a collapse.
 */
export function estimateAbsent(counts: DailySeries["counts"], first: number, next: number): number {
  const nearby = (from: number, step: number): number[] => {
    const found: number[] = [];
    for (let index = from - NEARBY_DAYS; index < next + NEARBY_DAYS; index += step) {
      const count = counts[index];
      if (typeof count === "number") found.push(count);
    }
    return found;
  };
  let sum = 0;
  for (let weekday = first; weekday < first + 7; weekday++) {
    let absent = 0;
    for (let index = weekday; index < next; index += 7) if (typeof counts[index] !== "number") absent++;
    if (absent === 0) continue;
    const alike = nearby(weekday, 7);
    sum += absent * typicalOf(alike.length > 0 ? alike : nearby(first, 1));
  }
  return sum;
}
