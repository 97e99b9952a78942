// Daily counts grouped by day, week, month or year.

import { type Day, type DayRange, dayFromNumber, dayNumber, lengthOf } from "../day.ts";
import { firstOfMonth, monthOf } from "./calendar.ts";
import type { DailySeries } from "./daily-series.ts";
import { estimateAbsent } from "./estimate.ts";

export const BUCKET_SIZES = ["day", "week", "month", "year"] as const;
export type BucketSize = (typeof BUCKET_SIZES)[number];

export interface Bucket {
  start: Day;
  end: Day;
  /** The sum of its counted days; `null` when it has none. */
  downloads: number | null;
  /** The series covers only a part of this week, month or year. */
  partial: boolean;
  missingDays: number;
  /** Only where days are absent: what the whole period would hold. For drawing, never for a total. */
  estimate?: number;
}

/** Day numbers of the whole period that holds `day`. Weeks end on `lastDay`, as npm's last week does. */
function periodOf(day: number, by: BucketSize, lastDay: number): { first: number; next: number } {
  if (by === "day") return { first: day, next: day + 1 };
  if (by === "week") {
    const next = day + ((lastDay - day) % 7) + 1;
    return { first: next - 7, next };
  }
  const month = monthOf(day);
  return by === "month" ? month : { first: firstOfMonth(month.year, 0), next: firstOfMonth(month.year, 12) };
}

/** Every day falls in exactly one bucket, so the buckets sum to the series' total. */
export function toBuckets({ start, counts }: DailySeries, by: BucketSize): Bucket[] {
  const firstDay = dayNumber(start);
  const lastDay = firstDay + counts.length - 1;
  const buckets: Bucket[] = [];
  for (let from = firstDay; from <= lastDay; ) {
    const period = periodOf(from, by, lastDay);
    const next = Math.min(period.next, lastDay + 1);
    let sum = 0;
    let missingDays = 0;
    for (let index = from - firstDay; index < next - firstDay; index++) {
      const count = counts[index];
      if (typeof count === "number") sum += count;
      else missingDays++;
    }
    const bucket: Bucket = {
      start: dayFromNumber(from),
      end: dayFromNumber(next - 1),
      downloads: missingDays === next - from ? null : sum,
      partial: next - from < period.next - period.first,
      missingDays,
    };
    if (bucket.downloads !== null && (bucket.partial || missingDays > 0)) {
      bucket.estimate = sum + estimateAbsent(counts, period.first - firstDay, period.next - firstDay);
    }
    buckets.push(bucket);
    from = next;
  }
  return buckets;
}

/** Days up to a quarter, weeks up to two years, then months. */
export function defaultBucketSize(range: DayRange): BucketSize {
  const days = lengthOf(range);
  if (days <= 92) return "day";
  return days <= 731 ? "week" : "month";
}
