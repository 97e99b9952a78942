// Counts and dates as people and spreadsheets write them.
import { isDay } from "../../model/day.ts";

const GROUPED = /^([1-9]\d{0,2}([,.'’_\s])(?:\d{2,3}\2)*\d{3})(?:(?!\2)[.,]0+)?$/;
const UNGROUPED = /^\d+(?:[.,]\d+)?(?:e\+?\d+)?$/i;

/** A count is whole, so a mark before three digits can only separate thousands: `1.234` is 1234. */
export function parseCount(text: string): number | null {
  const digits = GROUPED.exec(text)?.[1]?.replace(/\D/g, "");
  const count = Number(digits ?? UNGROUPED.exec(text)?.[0].replace(",", "."));
  return Number.isSafeInteger(count) ? count : null;
}

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** 1 to 12 for an English month's name, and 0 for any other word. */
export const monthNumber = (name: string): number => MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;

const DAY_FORMS: readonly RegExp[] = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)/,
  /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})/,
  /^(?<day>\d\d?)[- ](?<month>[a-z]{3,9})[- ](?<year>\d{4})/i,
  /^(?<month>[a-z]{3,9}) (?<day>\d\d?),? (?<year>\d{4})/i,
  /^(?<either>\d\d?)[-/](?<other>\d\d?)[-/](?<year>\d{4})/,
];

const TIME = /^(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?([AP]M)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?$/i;

const pad = (value: string | number): string => String(value).padStart(2, "0");

/** Which orders a file's dates have shown so far, where the day was over 12. */
export type DateOrders = Set<"day-first" | "month-first">;

function dayFrom(
  { year, month = "", day = "", either, other }: Record<string, string>,
  seen: DateOrders,
): string | null {
  if (!either || !other) return `${year}-${pad(Number(month) || monthNumber(month))}-${pad(day)}`;
  const [low = 0, high = 0] = [Number(either), Number(other)].sort((a, b) => a - b);
  if (high > 12) seen.add(Number(either) === high ? "day-first" : "month-first");
  if (high > 12 || high === low) return `${year}-${pad(low)}-${pad(high)}`;
  if (seen.size !== 1) return null;
  return seen.has("day-first")
    ? `${year}-${pad(other)}-${pad(either)}`
    : `${year}-${pad(either)}-${pad(other)}`;
}

function timeFrom(text: string): string | null {
  const match = TIME.exec(text || " 0:00");
  if (!match) return null;
  const [, hour, minute, second = "00", fraction = "", half, zoneHours = "+00", zoneMinutes = "00"] = match;
  const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === "PM" ? 12 : 0) : Number(hour);
  return `${pad(hours)}:${minute}:${second}${fraction}${zoneHours}:${zoneMinutes}`;
}

/**
 * An ISO instant from a date, with or without a time (UTC unless it says), or from Unix seconds or
 * milliseconds. Null for anything else, and for a date such as `01/02/2024` that reads two ways,
 * unless the earlier dates of its file, which are noted in `seen`, all had one order.
 */
export function parseInstant(text: string, seen: DateOrders = new Set()): string | null {
  if (/^\d{13}$/.test(text)) return new Date(Number(text)).toISOString();
  if (/^\d{10}(?:\.\d+)?$/.test(text)) return new Date(Math.round(Number(text) * 1000)).toISOString();
  const match = DAY_FORMS.find((form) => form.test(text))?.exec(text);
  if (!match?.groups) return null;
  const day = dayFrom(match.groups, seen);
  const time = timeFrom(text.slice(match[0].length));
  const instant = isDay(day) && time ? Date.parse(`${day}T${time}`) : Number.NaN;
  return Number.isNaN(instant) ? null : new Date(instant).toISOString();
}
