// A comparison: each line's downloads, with the facts of the package that stands for it.
import type { Line } from "../../model/downloads/comparison.ts";
import { LAST_YEAR } from "../../model/downloads/period.ts";
import { foundValue, type Lookup, PENDING } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { figuresOf } from "../../model/search/index-entry.ts";
import type { Summary } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import {
  type Comparison,
  compareDownloads,
  loadLineSeries,
  type Reading,
  sumLine,
} from "../downloads/comparison.ts";
import { recountOutdated } from "../downloads/recount.ts";
import type { SeriesByName } from "../downloads/series.ts";
import { overSharedDays } from "../downloads/shared-days.ts";
import { loadOverview, type Overview } from "../package/overview.ts";
import { loadSizes, type Sizes } from "../package/sizes.ts";
import { track } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";

export type ComparedLine = Comparison["lines"][number] &
  Pick<Summary, "downloads" | "growth"> & { overview: Lookup<Overview>; sizes: Sizes | null };

export interface ComparedLines extends Comparison {
  lines: ComparedLine[];
}

/** Of a renamed package's names, the one published last is the current one. */
function currentOf(overviews: readonly Lookup<Overview>[]): Lookup<Overview> {
  const publishedOf = (lookup: Lookup<Overview>): string =>
    lookup.status === "found" ? (lookup.value.manifest.published ?? "0") : "";
  return overviews.reduce(
    (current, next) => (publishedOf(next) > publishedOf(current) ? next : current),
    overviews[0] ?? PENDING,
  );
}

/** A single package has the figures of its own page. A summed line has those of its sum. */
function withFacts(
  line: Comparison["lines"][number],
  overview: Lookup<Overview>,
  lastYear: SeriesByName | null,
): Omit<ComparedLine, "sizes"> {
  const own = line.names.length === 1 ? foundValue(overview)?.summary : undefined;
  const sum = own ? null : foundValue(sumLine(line, lastYear && overSharedDays(lastYear)));
  const figures = sum ? figuresOf(sum) : own;
  return { ...line, overview, downloads: figures?.downloads ?? null, growth: figures?.growth ?? null };
}

/** How long to wait for bundle and install sizes, and whether to work them out. */
export type Sizing = { deadline: Deadline; storedOnly?: boolean };

export async function loadComparedLines(
  ctx: Context,
  lines: readonly Line[],
  reading: Reading,
  deadline: Deadline,
  sizing: Sizing | null,
): Promise<ComparedLines> {
  const lastYear = track(ctx, loadLineSeries(ctx, lines, LAST_YEAR));
  const overviewOf = (name: PackageName, wanted: string | null): Promise<Lookup<Overview>> =>
    loadOverview(
      ctx,
      { name, wanted },
      deadline,
      track(
        ctx,
        lastYear.then((all) => all.get(name) ?? PENDING),
      ),
    );
  const [comparison, recent, overviews] = await Promise.all([
    compareDownloads(ctx, lines, reading, deadline, lastYear),
    deadline.or(lastYear, null),
    Promise.all(
      lines.map(async ({ names, wanted = null }) =>
        currentOf(await Promise.all(names.map((name) => overviewOf(name, wanted)))),
      ),
    ),
  ]);
  // The counts may have come before their packages were indexed.
  if (recent) void track(ctx, recountOutdated(ctx, recent));
  const sizes = await Promise.all(
    overviews.map((each) => (sizing && each.status === "found" ? loadSizes(ctx, each.value, sizing) : null)),
  );
  return {
    ...comparison,
    lines: comparison.lines.map((line, index) => ({
      ...withFacts(line, overviews[index] ?? PENDING, recent),
      sizes: sizes[index] ?? null,
    })),
  };
}
