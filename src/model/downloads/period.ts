// The days that a reader asks for, which may depend on how far counting has got.
import { type Day, type DayRange, FIRST_COUNTED_DAY, lastDays, parseDay } from "../day.ts";
import { InputError } from "../input-error.ts";

/** 52 whole weeks, which one bulk request can still fetch. */
export const YEAR_DAYS = 364;

export const PRESETS = {
  "1m": { label: "30 days", days: 30 },
  "3m": { label: "3 months", days: 91 },
  "1y": { label: "1 year", days: YEAR_DAYS },
  "2y": { label: "2 years", days: 2 * YEAR_DAYS },
  "5y": { label: "5 years", days: 5 * YEAR_DAYS },
  all: { label: "All", days: 100 * YEAR_DAYS },
} as const;
export type Preset = keyof typeof PRESETS;

/** Without `to` it ends on the last counted day. Without `from` it is `days` long. */
export interface Period {
  from?: Day;
  to?: Day;
  days: number;
}

export const LAST_YEAR: Period = { days: YEAR_DAYS };

export function parsePeriod(given: { from?: string; to?: string; range?: Preset }): Period {
  const from = given.from ? parseDay(given.from, "from") : undefined;
  const to = given.to ? parseDay(given.to, "to") : undefined;
  if (from && to && from > to)
    throw new InputError(`The range is reversed: from (${from}) is after to (${to}).`);
  return { from, to, days: PRESETS[given.range ?? "1y"].days };
}

/** The period's days that can have counts. `from` is after `to` when there are none. */
export function rangeOf(period: Period, lastCounted: Day, firstCounted: Day = FIRST_COUNTED_DAY): DayRange {
  const to = period.to && period.to < lastCounted ? period.to : lastCounted;
  const from = period.from ?? (to < firstCounted ? firstCounted : lastDays(period.days, to).from);
  return { from: from < firstCounted ? firstCounted : from, to };
}
