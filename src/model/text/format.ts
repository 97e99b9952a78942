// How figures read, the same on every page, badge, post and terminal.
import { DAY_MS } from "../day.ts";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** `1,234,567` */
export function formatCount(count: number): string {
  const digits = String(Math.round(Math.abs(count)));
  let grouped = digits.slice(0, digits.length % 3 || 3);
  for (let at = grouped.length; at < digits.length; at += 3) grouped += `,${digits.slice(at, at + 3)}`;
  return count <= -0.5 ? `-${grouped}` : grouped;
}

function scaled(value: number, units: readonly string[]): string {
  let unit = 0;
  // Rounding first keeps 999,950 from reading as 1000K.
  while (unit < units.length - 1 && Math.round(value / (1000 ** unit / 10)) >= 10_000) unit++;
  return `${Math.round(value / (1000 ** unit / 10)) / 10}${units[unit]}`;
}

/** `1.2M` */
export const formatCompact = (count: number): string => scaled(count, ["", "K", "M", "B", "T"]);

/** `1.2 MB`, in powers of 1000 as npm counts them. */
export const formatBytes = (bytes: number): string => scaled(bytes, [" B", " kB", " MB", " GB", " TB"]);

/** A ratio of change: 0.123 is `+12%`, -0.004 is `−0.4%`. */
export function formatGrowth(ratio: number): string {
  const percent = Math.abs(ratio) * 100;
  const digits = percent < 9.95 ? String(Math.round(percent * 10) / 10) : formatCount(percent);
  return digits === "0" ? "0%" : `${ratio < 0 ? "−" : "+"}${digits}%`;
}

/** `4 May 2021`, from a day or an instant in UTC. */
export const formatDate = (iso: string): string =>
  `${Number(iso.slice(8, 10))} ${MONTHS[Number(iso.slice(5, 7)) - 1]} ${iso.slice(0, 4)}`;

/** `3 packages` */
export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

const AGES: readonly [unit: string, ms: number][] = [
  ["year", 365 * DAY_MS],
  ["month", 30.44 * DAY_MS],
  ["day", DAY_MS],
  ["hour", 3_600_000],
  ["minute", 60_000],
];

/** `3 days ago` */
export function formatAge(instant: string | number, now: number): string {
  const age = now - new Date(instant).getTime();
  const match = AGES.find(([, ms]) => age >= ms);
  return match ? `${plural(Math.floor(age / match[1]), match[0])} ago` : "just now";
}
