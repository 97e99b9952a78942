import type { Day } from "../day.ts";

/** One count a day from `start`. `null` is a day without a true count, such as a registry-wide outage. */
export interface DailySeries {
  start: Day;
  counts: readonly (number | null)[];
}
