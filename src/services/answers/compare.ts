import type { Day } from "../../model/day.ts";
import type { BucketSize } from "../../model/downloads/buckets.ts";
import type { Line } from "../../model/downloads/comparison.ts";
import { causeOf, foundValue, type Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { loadComparedLines } from "../compare/compare.ts";
import type { Context } from "../context.ts";
import { compareDownloads, type LineData, type Reading } from "../downloads/comparison.ts";
import { loadPackage } from "../package/record.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { type PackageAnswer, toPackageAnswer } from "./package.ts";
import { type Point, toPoints } from "./shapes.ts";

export interface Counts {
  /** `null` when there are no counts, and `cause` says why. */
  total: number | null;
  cause: string | null;
  missingDays: number;
  points: Point[];
  spikes: Day[];
}

export interface CompareAnswer {
  from: Day | null;
  to: Day | null;
  by: BucketSize;
  lines: (Line & Counts & Pick<PackageAnswer, "downloads" | "growth"> & { package: PackageAnswer | null })[];
  /** The whole registry's counts, for the `share` scale. */
  registry: Point[] | null;
  /** The downloads service did not answer for some line. */
  partial: boolean;
}

function toCounts(data: Lookup<LineData>): Counts {
  if (data.status !== "found")
    return { total: null, cause: causeOf(data), missingDays: 0, points: [], spikes: [] };
  const { total, missingDays, buckets, spikes } = data.value;
  const cause = total === null ? "No day in this range has been counted." : null;
  return { total, cause, missingDays, points: toPoints(buckets), spikes };
}

export async function answerCompare(
  ctx: Context,
  lines: readonly Line[],
  reading: Reading,
): Promise<CompareAnswer> {
  const { range, by, registry, lines: compared } = await loadComparedLines(ctx, lines, reading, NO_DEADLINE);
  const registryBuckets = foundValue(registry);
  return {
    from: range?.from ?? null,
    to: range?.to ?? null,
    by,
    lines: compared.map(({ label, names, data, overview, downloads, growth }) => ({
      label,
      names,
      ...toCounts(data),
      downloads,
      growth,
      package: foundValue(toPackageAnswer(overview)),
    })),
    registry: registryBuckets && toPoints(registryBuckets),
    partial: compared.some(({ data }) => data.status === "unavailable"),
  };
}

/** A package that exists but has no counts yet, or none here, has a `null` total. */
export async function answerDownloads(
  ctx: Context,
  name: PackageName,
  reading: Reading,
): Promise<Lookup<Counts & { name: PackageName }>> {
  const [line] = (await compareDownloads(ctx, [{ label: name, names: [name] }], reading, NO_DEADLINE)).lines;
  const data = line?.data ?? { status: "missing" };
  if (data.status === "unavailable") return data;
  // A range without a counted day is answered unasked, so only counts prove that the package exists.
  const source =
    data.status === "found" && data.value.buckets.length > 0 ? data : await loadPackage(ctx, name);
  return source.status === "found" ? { ...source, value: { name, ...toCounts(data) } } : source;
}
