// The vertical axis. Linear ones always start at zero.
import { nice, ticks as ticksOf } from "d3-array";

export interface ValueAxis {
  /** From 0 at the top to 1 at the bottom. */
  y(value: number): number;
  ticks: number[];
}

export interface Extent {
  highest: number;
  lowestPositive: number;
  hasZero: boolean;
}

const LEAST_HEADROOM = 1.05;
const MOST_HEADROOM = 1.2;
const MOST_LINEAR_TICKS = 6;
const MOST_LOG_TICKS = 7;
/** The part of the height that sets zero apart on a log axis. */
const ZERO_BAND = 0.14;

/** Ends on a round number, unless that would waste much of the height. */
export function linearAxis(highest: number, wholeNumbers: boolean): ValueAxis {
  const [, round] = nice(0, highest || 1, 4);
  const top = highest > 0 && round > highest * MOST_HEADROOM ? highest * LEAST_HEADROOM : round;
  const finer = ticksOf(0, top, 4);
  const ticks = finer.length > MOST_LINEAR_TICKS ? ticksOf(0, top, 3) : finer;
  return { y: (value) => 1 - value / top, ticks: wholeNumbers ? ticks.filter(Number.isInteger) : ticks };
}

/** The values `multiples` × 10ⁿ that just enclose the extent, with n in steps of `stride`. */
function logTicks({ lowestPositive, highest }: Extent, multiples: number[], stride: number): number[] {
  let ticks: number[] = [];
  for (let power = Math.floor(Math.log10(lowestPositive)); ; power += stride) {
    for (const multiple of multiples) {
      const tick = multiple * 10 ** power;
      ticks = tick <= lowestPositive ? [tick] : [...ticks, tick];
      if (tick >= highest && ticks.length > 1) return ticks;
    }
  }
}

/** Zero has no logarithm, so it gets a baseline of its own below the lowest tick. */
export function logAxis(extent: Extent): ValueAxis {
  let ticks = logTicks(extent, [1, 2, 5], 1);
  for (let stride = 1; ticks.length > MOST_LOG_TICKS; stride++) ticks = logTicks(extent, [1], stride);
  const top = Math.log(ticks.at(-1) ?? 1);
  const perUnit = (extent.hasZero ? 1 - ZERO_BAND : 1) / (top - Math.log(ticks[0] ?? 1));
  return {
    y: (value) => (value > 0 ? (top - Math.log(value)) * perUnit : 1),
    ticks: extent.hasZero ? [0, ...ticks] : ticks,
  };
}
