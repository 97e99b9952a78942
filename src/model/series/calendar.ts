// Calendar months in day numbers, so that a long series needs no Date for each day.
import { DAY_MS, type Day } from "../day.ts";

export interface Month {
  year: number;
  /** 0 is January. */
  index: number;
  /** Day numbers of its first day, and of the next month's. */
  first: number;
  next: number;
}

const TWO_DIGITS = Array.from({ length: 32 }, (_, value) => String(value).padStart(2, "0"));

/** An index past 11 runs on into later years. */
export const firstOfMonth = (year: number, index: number): number => Date.UTC(year, index) / DAY_MS;

export function monthOf(day: number): Month {
  const date = new Date(day * DAY_MS);
  const year = date.getUTCFullYear();
  const index = date.getUTCMonth();
  return { year, index, first: day - date.getUTCDate() + 1, next: firstOfMonth(year, index + 1) };
}

/** Like `dayFromNumber`, and much quicker over neighbouring days, since it remembers the month. */
export function createDayNamer(): (day: number) => Day {
  let month: Month | undefined;
  let prefix = "";
  return (day) => {
    if (!month || day < month.first || day >= month.next) {
      month = monthOf(day);
      prefix = `${month.year}-${TWO_DIGITS[month.index + 1]}-`;
    }
    return (prefix + TWO_DIGITS[day - month.first + 1]) as Day;
  };
}
