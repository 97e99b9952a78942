// An account's downloads, summed.
import type { DailySeries } from "../daily-series.ts";
import type { Day } from "../day.ts";
import { GROWTH_DAYS } from "../index-entry.ts";
import { growthOf } from "../series/growth.ts";
import { lastDayOf, sliceSeries, sumSeries } from "../series/window.ts";
import type { Card, DownloadFigures } from "../summary.ts";

export interface Totals {
  /** The sum of the packages' own figures. */
  downloads: DownloadFigures | null;
  /** Packages whose downloads are not in the sum, and are not known to be none. */
  uncounted: number;
  growth: number | null;
  /** The last year, over the days that every counted package has. */
  series: DailySeries | null;
}

function sumOverSharedDays(all: readonly DailySeries[]): DailySeries | null {
  const from = all
    .map(({ start }) => start)
    .sort()
    .at(-1);
  const [to] = all.map(lastDayOf).sort();
  return from && to ? sliceSeries(sumSeries(all), { from, to }) : null;
}

export function totalsOf(cards: readonly Card[], all: readonly DailySeries[]): Totals {
  const figures = cards.flatMap(({ downloads }) => downloads ?? []);
  const sum = (values: (number | null)[]): number | null =>
    values.some((value) => value !== null)
      ? values.reduce<number>((total, value) => total + (value ?? 0), 0)
      : null;
  const through = figures.reduce<Day | null>(
    (day, each) => (each.through && (!day || each.through < day) ? each.through : day),
    null,
  );
  const series = sumOverSharedDays(all);
  return {
    downloads:
      figures.length > 0
        ? {
            week: sum(figures.map(({ week }) => week)),
            month: sum(figures.map(({ month }) => month)),
            through,
          }
        : null,
    uncounted: cards.filter(({ downloads, counts }) => !downloads && counts !== "uncounted").length,
    growth: series && growthOf(series, GROWTH_DAYS),
    series,
  };
}
