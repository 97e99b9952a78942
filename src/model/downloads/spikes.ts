// One-day spikes: usually a mirror or a runaway build, not users.

import { addDays, type Day } from "../day.ts";
import type { DailySeries } from "./daily-series.ts";

const FACTOR = 3;
const LEAST_EXCESS = 100;
/** The same weekday is among them, so a weekly job is no spike. */
const NEIGHBOURS = [1, 2, 7];

/** -1 when that side has no count to compare with. */
function highestBeside(counts: DailySeries["counts"], index: number, side: 1 | -1): number {
  let highest = -1;
  for (const distance of NEIGHBOURS) highest = Math.max(highest, counts[index + side * distance] ?? -1);
  return highest;
}

function isSpike(counts: DailySeries["counts"], index: number): boolean {
  const count = counts[index] ?? 0;
  if (count < FACTOR * (counts[index - 1] ?? 0)) return false;
  const before = highestBeside(counts, index, -1);
  const after = highestBeside(counts, index, 1);
  const usual = Math.max(before, after);
  return before >= 0 && after >= 0 && count >= FACTOR * usual && count - usual >= LEAST_EXCESS;
}

/** Days that tower over their neighbours on both sides. The last day may yet be a lasting rise, so is never one. */
export function findSpikes({ start, counts }: DailySeries): Day[] {
  const spikes: Day[] = [];
  for (let index = 1; index < counts.length - 1; index++) {
    if (isSpike(counts, index)) spikes.push(addDays(start, index));
  }
  return spikes;
}
