// Counts many packages, one request at a time, without crowding out anyone who opens a single package.

import { LAST_YEAR } from "../../model/downloads/period.ts";
import type { PackageName } from "../../model/package/names.ts";
import { type Context, withFreshAnswers, withMemoizedLoads } from "../context.ts";
import { inBackground } from "../resources/background.ts";
import { requestGroups } from "./fill.ts";
import { usesLogs } from "./logged.ts";
import { recountOutdated } from "./recount.ts";
import { loadAllSeries, type SeriesByName } from "./series.ts";

// More requests than this queue as background work.
const URGENT_REQUESTS = 3;
// After this many in a row, the service is taken to be failing, and the other names are left for next time.
const MOST_FAILURES = 3;

/** Whether counts that ought to be there are not, or are out of date. */
export const countFailed = (all: SeriesByName, name: PackageName): boolean => {
  const lookup = all.get(name);
  return !lookup || lookup.status === "unavailable" || (lookup.status === "found" && lookup.stale);
};

/** Fetches the last year of each, and writes the figures to the index. Names that were given up on are absent. */
export async function countPackages(
  outer: Context,
  names: readonly PackageName[],
  onCounted?: (series: SeriesByName) => void,
): Promise<SeriesByName> {
  const urgent = withMemoizedLoads(withFreshAnswers(outer));
  const patient = { ...inBackground(urgent), loaded: urgent.loaded };
  const all: SeriesByName = new Map();
  const logged = names.filter((name) => usesLogs(outer, name));
  const groups = [logged, ...requestGroups(names.filter((name) => !usesLogs(outer, name)))];
  let failures = 0;
  for (const [index, group] of groups.entries()) {
    if (outer.stopping.aborted || failures >= MOST_FAILURES) break;
    if (group.length === 0) continue;
    const series = await loadAllSeries(index > URGENT_REQUESTS ? patient : urgent, group, LAST_YEAR);
    await recountOutdated(urgent, series);
    for (const [name, lookup] of series) all.set(name, lookup);
    onCounted?.(series);
    failures = group.every((name) => countFailed(series, name)) ? failures + 1 : 0;
  }
  return all;
}
