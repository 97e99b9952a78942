// Calendar days in UTC. Nothing here reads the machine's time zone.
import { InputError, quote } from "./input-error.ts";
import { memoize } from "./memoize.ts";

/** A UTC day, `YYYY-MM-DD`. Days compare correctly as strings. */
export type Day = string & { readonly brand: "Day" };

/** Both ends are included. */
export interface DayRange {
  from: Day;
  to: Day;
}

export const DAY_MS = 86_400_000;

/** npm has no download counts before this day. */
export const FIRST_COUNTED_DAY = "2015-01-10" as Day;

// Every package has the same days, and `Date` is slow at converting them.

/** Days since 1970-01-01. Rounding changes no value, but makes V8 index arrays with an integer. */
export const dayNumber = memoize((day: Day): number => Math.round(Date.parse(day) / DAY_MS));

export const dayFromNumber = memoize(
  (days: number): Day => new Date(days * DAY_MS).toISOString().slice(0, 10) as Day,
);

export const dayOf = (instant: number): Day => dayFromNumber(Math.floor(instant / DAY_MS));

export const addDays = (day: Day, days: number): Day => dayFromNumber(dayNumber(day) + days);

export const daysBetween = (from: Day, to: Day): number => dayNumber(to) - dayNumber(from);

export const lengthOf = (range: DayRange): number => daysBetween(range.from, range.to) + 1;

export const lastDays = (count: number, to: Day): DayRange => ({ from: addDays(to, 1 - count), to });

export function isDay(text: unknown): text is Day {
  if (typeof text !== "string" || !/^\d{4}-\d{2}-\d{2}$/.test(text)) return false;
  const instant = Date.parse(text);
  return !Number.isNaN(instant) && dayOf(instant) === text;
}

/** `label` names the field in the error. */
export function parseDay(text: string, label: string): Day {
  if (isDay(text)) return text;
  throw new InputError(`${label} is ${quote(text)}, which is not a date. Write it as YYYY-MM-DD.`);
}

/** 1970-01-01 was a Thursday. */
export const mondayOf = (day: Day): Day => addDays(day, -((dayNumber(day) + 3) % 7));
