// The counts behind the downloads service, which search results quote too.
import {
  addDays,
  type Day,
  type DayRange,
  dayFromNumber,
  dayNumber,
  dayOf,
  lastDays,
  lengthOf,
} from "../../src/model/day.ts";
import type { DailyCounts } from "../builders/fixture.ts";

export class DownloadCounts {
  /** Days on which every package, and the whole registry, reads zero. */
  readonly outageDays = new Set<string>();
  /** Days on which only this share of the downloads has been counted. */
  readonly countedShares = new Map<string, number>();
  /** Yesterday unless set. Later days read zero. */
  fixedLastDay: Day | undefined;
  #now: () => number;
  #days = new Map<number, Day>();

  constructor(now: () => number) {
    this.#now = now;
  }

  get lastDay(): Day {
    return this.fixedLastDay ?? addDays(dayOf(this.#now()), -1);
  }

  // Formatting a date costs more than all the rest of a bulk reply.
  #day(number: number): Day {
    const day = this.#days.get(number) ?? dayFromNumber(number);
    this.#days.set(number, day);
    return day;
  }

  series(daily: DailyCounts, range: DayRange): { day: Day; downloads: number }[] {
    const { lastDay } = this;
    const first = dayNumber(range.from);
    return Array.from({ length: lengthOf(range) }, (_, offset) => {
      const day = this.#day(first + offset);
      return {
        day,
        downloads:
          day > lastDay || this.outageDays.has(day)
            ? 0
            : Math.round(daily(day) * (this.countedShares.get(day) ?? 1)),
      };
    });
  }

  total(daily: DailyCounts, range: DayRange): number {
    return this.series(daily, range).reduce((sum, { downloads }) => sum + downloads, 0);
  }

  recent(daily: DailyCounts | undefined, days: number): number {
    return daily ? this.total(daily, lastDays(days, this.lastDay)) : 0;
  }
}
