// Made-up daily downloads, with the rhythm of real ones.
import { type Day, dayNumber } from "../../src/model/day.ts";
import type { DailyCounts } from "../builders/fixture.ts";
import { chanceFor } from "./chance.ts";
import type { Spec, Trend } from "./spec.ts";

/** From Thursday, the weekday of day number zero. */
const WEEK = [1, 0.86, 0.33, 0.3, 0.94, 1.04, 1.03];

const yearly = (factor: number, daysAgo: number): number => factor ** (-daysAgo / 365);

/** Downloads so many days ago, as a multiple of today's. */
const TRENDS: Record<Trend, (daysAgo: number) => number> = {
  steady: (daysAgo) => yearly(1.3, daysAgo),
  growing: (daysAgo) => yearly(2.3, daysAgo),
  surging: (daysAgo) => yearly(1.5, daysAgo) * (0.12 + 0.88 * Math.exp(-daysAgo / 24)),
  fading: (daysAgo) => yearly(0.72, Math.min(daysAgo, 900)) * yearly(1.6, Math.max(daysAgo - 900, 0)),
  falling: (daysAgo) => yearly(1.3, daysAgo) * (1 + 3 / (1 + Math.exp((38 - daysAgo) / 12))),
};

function rhythm(day: Day, number: number): number {
  const date = day.slice(5);
  const holiday = date >= "12-24" || date <= "01-01";
  return WEEK[number % 7] * (holiday ? 0.5 : 1);
}

export function wholeRegistryCurve(today: number): DailyCounts {
  const chance = chanceFor("registry");
  return (day) => {
    const number = dayNumber(day);
    return 14e9 * TRENDS.steady(today - number) * rhythm(day, number) * (0.98 + 0.04 * chance(number));
  };
}

export function packageCurve(spec: Spec, age: number, today: number): DailyCounts {
  const chance = chanceFor(spec.name);
  const trend = TRENDS[spec.trend ?? "steady"];
  const scatter = 0.08 + 1.2 / Math.sqrt(spec.level);
  const uptakeDays = Math.max(age / 5, 1);
  return (day) => {
    const number = dayNumber(day);
    const daysAgo = today - number;
    if (daysAgo > age) return 0;
    const uptake = 1 - Math.exp(-(((age - daysAgo + 1) / uptakeDays) ** 2));
    const drift = 1 + 0.05 * Math.sin(number / (50 + 40 * chance(0)) + 6 * chance(1));
    const noise = 1 + scatter * (chance(number) - 0.5);
    const spike = daysAgo === spec.spikeDaysAgo ? 40 : 1;
    return spec.level * trend(Math.max(daysAgo, 0)) * uptake * drift * rhythm(day, number) * noise * spike;
  };
}
