// What each bucket reads on the chart's scale, and the words for that scale.

import type { Bucket } from "../model/downloads/buckets.ts";
import { formatCompact, formatCount } from "../model/text/format.ts";
import type { Chart } from "./chart.ts";

export interface ScaledSeries {
  /** For each line, a value for each bucket. */
  values: (number | null)[][];
  /** What the values are: `Downloads per week`. */
  measure: string;
  /** The values are counts of downloads, not derived from them. */
  counts: boolean;
  suffix: "" | "%";
}

export const isIncomplete = (bucket: Bucket): boolean => bucket.partial || bucket.missingDays > 0;

/** An incomplete bucket stands at its estimate, since its count alone would read as a fall. */
const levelOf = (bucket: Bucket): number | null => bucket.estimate ?? bucket.downloads;

function indexed(buckets: Bucket[]): (number | null)[] {
  const first = buckets.find((one) => one.downloads && !one.partial) ?? buckets.find((one) => one.downloads);
  const base = first && levelOf(first);
  return buckets.map(levelOf).map((level) => (base && level !== null ? (level / base) * 100 : null));
}

function shareOf(bucket: Bucket, whole: Bucket | undefined): number | null {
  if (bucket.downloads === null || !whole?.downloads) return null;
  if (bucket.start === whole.start && bucket.missingDays === whole.missingDays) {
    return bucket.downloads / whole.downloads;
  }
  return (bucket.estimate ?? bucket.downloads) / (whole.estimate ?? whole.downloads);
}

/** Most packages are far below a thousandth of the registry, where percentages are all zeros. */
function shareSeries({ lines, registry = [] }: Chart): ScaledSeries {
  const wholes = new Map(registry.map((bucket) => [bucket.end, bucket]));
  const shares = lines.map(({ buckets }) => buckets.map((bucket) => shareOf(bucket, wholes.get(bucket.end))));
  const highest = shares.flat().reduce((most: number, share) => Math.max(most, share ?? 0), 0);
  const per = (factor: number, measure: string, suffix: ScaledSeries["suffix"]): ScaledSeries => ({
    values: shares.map((line) => line.map((share) => share && share * factor)),
    measure,
    counts: false,
    suffix,
  });
  if (highest >= 1e-3 || highest === 0) return per(100, "Share of all registry downloads", "%");
  if (highest >= 1e-6) return per(1e6, "Downloads per million in the whole registry", "");
  return per(1e9, "Downloads per billion in the whole registry", "");
}

export function scaleSeries(chart: Chart): ScaledSeries {
  const { lines, by, scale } = chart;
  if (chart.unit === "percent") {
    const values = lines.map(({ buckets }) => buckets.map(({ downloads }) => downloads));
    return { values, measure: `Share of downloads per ${by}`, counts: false, suffix: "%" };
  }
  if (scale === "share") return shareSeries(chart);
  if (scale === "indexed") {
    const values = lines.map(({ buckets }) => indexed(buckets));
    return { values, measure: `Downloads, first full ${by} = 100`, counts: false, suffix: "" };
  }
  const values = lines.map(({ buckets }) => buckets.map(levelOf));
  const measure = `Downloads per ${by}${scale === "log" ? ", log scale" : ""}`;
  return { values, measure, counts: true, suffix: "" };
}

/** Three significant digits, never with an exponent. */
function formatSmall(value: number): string {
  if (value >= 0.001 || value === 0) return String(Number(value.toPrecision(3)));
  return "<0.001";
}

export const formatValue = (value: number, { suffix }: ScaledSeries): string =>
  (value >= 100 ? formatCount(value) : formatSmall(value)) + suffix;

export const formatTick = (value: number, { suffix }: ScaledSeries): string =>
  (value >= 100 ? formatCompact(value) : formatSmall(value)) + suffix;
