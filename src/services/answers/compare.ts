import type { Static } from "typebox";
import * as Type from "typebox";
import { BUCKET_SIZES } from "../../model/downloads/buckets.ts";
import type { Line } from "../../model/downloads/comparison.ts";
import { causeOf, foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { loadComparedLines, type Sizing } from "../compare/compare.ts";
import type { Context } from "../context.ts";
import { compareDownloads, type LineData, type Reading } from "../downloads/comparison.ts";
import { loadPackage } from "../package/record.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { InstallSize } from "./bundle.ts";
import { PackageAnswer, toPackageAnswer } from "./package.ts";
import { Points, toPoints } from "./points.ts";
import { Count, Day, DownloadFigures, Growth, Name, orNull, Text } from "./schemas.ts";

const countFields = {
  total: orNull(Count, "Equal to npm's own. `null` when there are no counts, and `cause` says why."),
  cause: orNull(Text),
  missingDays: Type.Integer({ description: "Days of registry-wide outage in the range." }),
  points: Points,
  spikes: Type.Array(Day),
};

type Counts = Static<Type.TObject<typeof countFields>>;

export const DownloadsAnswer = Type.Object({ name: Text, ...countFields });

export const CompareAnswer = Type.Object({
  from: orNull(Day),
  to: orNull(Day),
  by: Type.Enum(BUCKET_SIZES),
  lines: Type.Array(
    Type.Object({
      label: Text,
      names: Type.Array(Name),
      ...countFields,
      downloads: DownloadFigures,
      growth: Growth,
      package: orNull(PackageAnswer),
      bundle: orNull(
        Type.Object({ minified: orNull(Count), gzipped: orNull(Count), failure: orNull(Text) }),
        "`null` when it was not measured in time, or not asked for.",
      ),
      install: orNull(InstallSize),
    }),
  ),
  registry: orNull(Points, "The whole registry's counts, with `scale=share`."),
  partial: Type.Boolean({ description: "The downloads service did not answer for some line." }),
});
export type CompareAnswer = Static<typeof CompareAnswer>;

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
  sizing: Sizing | null,
): Promise<CompareAnswer> {
  const {
    range,
    by,
    registry,
    lines: compared,
  } = await loadComparedLines(ctx, lines, reading, NO_DEADLINE, sizing);
  const registryBuckets = foundValue(registry);
  return {
    from: range?.from ?? null,
    to: range?.to ?? null,
    by,
    lines: compared.map(({ label, names, data, overview, downloads, growth, sizes }) => ({
      label,
      names,
      ...toCounts(data),
      downloads,
      growth,
      package: foundValue(toPackageAnswer(overview)),
      bundle: foundValue(
        sizes &&
          mapLookup(sizes.bundle, ({ minified, gzipped, failure }) => ({ minified, gzipped, failure })),
      ),
      install: foundValue(sizes?.install),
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
): Promise<Lookup<Static<typeof DownloadsAnswer>>> {
  const [line] = (await compareDownloads(ctx, [{ label: name, names: [name] }], reading, NO_DEADLINE)).lines;
  const data = line?.data ?? { status: "missing" };
  if (data.status === "unavailable") return data;
  // A range without a counted day is answered unasked, so only counts prove that the package exists.
  const source =
    data.status === "found" && data.value.buckets.length > 0 ? data : await loadPackage(ctx, name);
  return source.status === "found" ? { ...source, value: { name, ...toCounts(data) } } : source;
}
