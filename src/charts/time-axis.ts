// The horizontal axis: where a bucket stands, and which dates are labelled at a given width.
import { type Day, dayFromNumber, dayNumber } from "../model/day.ts";
import type { Bucket, BucketSize } from "../model/downloads/buckets.ts";
import { firstOfMonth, monthOf } from "../model/downloads/calendar.ts";
import { formatDate } from "../model/text/format.ts";

export interface TimeAxis {
  /** Day numbers of the first and last points. */
  first: number;
  last: number;
  by: BucketSize;
}

export interface Label {
  x: number;
  text: string;
}

const DAY_STEPS: Record<BucketSize, number[]> = { day: [1, 2, 3, 7, 14], week: [7, 14], month: [], year: [] };
const MONTH_STEPS = [1, 2, 3, 4, 6, 12, 24, 36, 60, 120];
/** Room for a label and the space beside it, in ems. */
const DAY_LABEL_EMS = 4.8;
const MONTH_LABEL_EMS = 3.8;

/** A month or year stands on its first day, above its label; a week on the day that ends it. */
export function positionOf({ start, end, partial }: Bucket, by: BucketSize): number {
  if (by === "day" || by === "week") return dayNumber(end);
  if (!partial) return dayNumber(start);
  return dayNumber((by === "month" ? `${start.slice(0, 7)}-01` : `${start.slice(0, 4)}-01-01`) as Day);
}

/** From 0 at the left to 1 at the right. */
export const xOf = ({ first, last }: TimeAxis, day: number): number =>
  first === last ? 0.5 : Math.min(1, Math.max(0, (day - first) / (last - first)));

function dayLabels(axis: TimeAxis, step: number): Label[] {
  const labels: Label[] = [];
  for (let day = axis.first + ((axis.last - axis.first) % step); day <= axis.last; day += step) {
    labels.push({ x: xOf(axis, day), text: formatDate(dayFromNumber(day)).slice(0, -5) });
  }
  return labels;
}

/** January is labelled with its year. */
function monthLabels(axis: TimeAxis, step: number): Label[] {
  const { year, index } = monthOf(axis.first);
  const labels: Label[] = [];
  for (let month = Math.ceil((year * 12 + index) / step) * step; ; month += step) {
    const day = firstOfMonth(Math.floor(month / 12), month % 12);
    if (day > axis.last) return labels;
    if (day < axis.first) continue;
    const text = month % 12 === 0 ? String(month / 12) : formatDate(dayFromNumber(day)).slice(2, 5);
    labels.push({ x: xOf(axis, day), text });
  }
}

/** As many evenly spaced labels as fit a plot that is `ems` wide. */
export function dateLabels(axis: TimeAxis, ems: number): Label[] {
  const days = axis.last - axis.first;
  const daysPerEm = days / ems;
  // Under three months, month names alone would be too few to read dates from.
  const daySteps = days < 92 && axis.by !== "month" ? [...DAY_STEPS[axis.by], 21, 28] : DAY_STEPS[axis.by];
  const dayStep = axis.by === "year" ? undefined : daySteps.find((step) => step >= DAY_LABEL_EMS * daysPerEm);
  if (dayStep) return dayLabels(axis, dayStep);
  const least = Math.max(axis.by === "year" ? 12 : 1, (MONTH_LABEL_EMS * daysPerEm) / 30);
  return monthLabels(axis, MONTH_STEPS.find((step) => step >= least) ?? Math.ceil(least / 120) * 120);
}

/** `4 – 10 May 2021`, with the month and year said once where both ends share them. */
export function formatPeriod(start: Day, end: Day): string {
  const to = formatDate(end);
  if (start === end) return to;
  const from = formatDate(start);
  const sameYear = start.slice(0, 4) === end.slice(0, 4);
  const sameMonth = start.slice(0, 7) === end.slice(0, 7);
  return [sameYear ? from.slice(0, sameMonth ? -9 : -5) : from, to].join(" – ");
}
