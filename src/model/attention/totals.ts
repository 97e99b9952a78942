// An account's downloads, summed.

import { dayNumber } from "../day.ts";
import type { DailySeries } from "../downloads/daily-series.ts";
import { growthOf } from "../downloads/growth.ts";
import { NEARLY_CURRENT_DAYS } from "../downloads/history.ts";
import { lastDayOf, sliceSeries, sumSeries } from "../downloads/window.ts";
import { GROWTH_DAYS, sumOfLast } from "../search/index-entry.ts";
import type { Card, DownloadFigures } from "../search/summary.ts";

export interface Totals {
  /** A package without daily counts adds the figures that a search or a catalogue gave. */
  downloads: DownloadFigures | null;
  /** Packages whose downloads are not in the sum, and are not known to be none. */
  uncounted: number;
  /** Packages whose own figures run to a later day than the one that they are summed through. */
  ahead: number;
  growth: number | null;
  /** The last year, over the days that every counted package has. */
  series: DailySeries | null;
}

/** The series that can be summed: all but those far behind the others, or much shorter, as from a log. */
function alike(all: ReadonlyMap<string, DailySeries>): Map<string, DailySeries> {
  const endOf = ({ start, counts }: DailySeries): number => dayNumber(start) + counts.length;
  const list = [...all.values()];
  const longest = list.reduce((most, { counts }) => Math.max(most, counts.length), 0);
  const isWhole = ({ counts }: DailySeries): boolean => counts.length === longest;
  const newest = list.filter(isWhole).reduce((most, series) => Math.max(most, endOf(series)), 0);
  return new Map([...all].filter(([, each]) => isWhole(each) && newest - endOf(each) <= NEARLY_CURRENT_DAYS));
}

function sumOverSharedDays(all: readonly DailySeries[]): DailySeries | null {
  const starts = all.map(({ start }) => start).sort();
  const [earliest, latest] = [all.find(({ start }) => start === starts[0]), starts.at(-1)];
  return earliest && latest ? sliceSeries(sumSeries(all), { from: latest, to: lastDayOf(earliest) }) : null;
}

function addFigures(figures: readonly DownloadFigures[]): DownloadFigures | null {
  const sum = (period: "week" | "month"): number | null =>
    figures.reduce<number | null>(
      (total, each) => (each[period] === null ? total : (total ?? 0) + each[period]),
      null,
    );
  const [through = null] = figures.flatMap((each) => each.through ?? []).sort();
  return figures.length > 0 ? { week: sum("week"), month: sum("month"), through } : null;
}

/** While a new day reaches the packages one by one, the totals stay those of the last day that they all have. */
export function totalsOf(cards: readonly Card[], all: ReadonlyMap<string, DailySeries>): Totals {
  const summed = alike(all);
  const series = sumOverSharedDays([...summed.values()]);
  const others = cards.flatMap(({ name, downloads }) => (summed.has(name) ? [] : (downloads ?? [])));
  const own = series && {
    week: sumOfLast(series, 7),
    month: sumOfLast(series, 30),
    through: lastDayOf(series),
  };
  return {
    downloads: addFigures(own ? [own, ...others] : others),
    uncounted: cards.filter(({ downloads, counts }) => !downloads && counts !== "uncounted").length,
    ahead: [...summed.values()].filter((each) => own && lastDayOf(each) > own.through).length,
    growth: series && growthOf(series, GROWTH_DAYS),
    series,
  };
}
