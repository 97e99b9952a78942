// Series that end on different days neither compare nor add up: the shorter would read as a fall.

import { type Day, daysBetween } from "../../model/day.ts";
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { NEARLY_CURRENT_DAYS } from "../../model/downloads/history.ts";
import { lastDayOf, sliceSeries } from "../../model/downloads/window.ts";
import { foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import { formatDate } from "../../model/text/format.ts";
import type { SeriesByName } from "./series.ts";

export const seriesIn = (all: SeriesByName): DailySeries[] =>
  [...all.values()].flatMap((lookup) => foundValue(lookup) ?? []);

const staleIn = (all: SeriesByName): DailySeries[] =>
  [...all.values()].flatMap((lookup) => (lookup.status === "found" && lookup.stale ? lookup.value : []));

const mapEach = (
  all: SeriesByName,
  change: (lookup: Lookup<DailySeries>) => Lookup<DailySeries>,
): SeriesByName => new Map([...all].map(([name, lookup]) => [name, change(lookup)]));

/** Whether a series that awaits its newest days ends before another. */
export function isUneven(all: SeriesByName): boolean {
  const ends = seriesIn(all).map(lastDayOf);
  return staleIn(all).some((series) => ends.some((end) => end > lastDayOf(series)));
}

function unlessFarBehind(lookup: Lookup<DailySeries>, newest: Day): Lookup<DailySeries> {
  if (lookup.status !== "found" || !lookup.stale) return lookup;
  const end = lastDayOf(lookup.value);
  const cause = `Its counts are stored only through ${formatDate(end)}, and could not be refreshed.`;
  return daysBetween(end, newest) > NEARLY_CURRENT_DAYS ? { status: "unavailable", cause } : lookup;
}

/** Cuts uneven series to the days that they share. One that is far behind is given up instead. */
export function overSharedDays(all: SeriesByName): SeriesByName {
  if (!isUneven(all)) return all;
  const newest = seriesIn(all).reduce((a, b) => (lastDayOf(b) > lastDayOf(a) ? b : a));
  const usable = mapEach(all, (lookup) => unlessFarBehind(lookup, lastDayOf(newest)));
  const [to = lastDayOf(newest)] = staleIn(usable).map(lastDayOf).sort();
  return mapEach(usable, (lookup) =>
    mapLookup(lookup, (series) => sliceSeries(series, { from: newest.start, to })),
  );
}
