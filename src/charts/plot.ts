// A chart's geometry, in fractions of the plot's width and height, for every renderer.
import { type Day, dayNumber } from "../model/day.ts";
import type { Bucket } from "../model/downloads/buckets.ts";
import type { Chart } from "./chart.ts";
import { isIncomplete, type ScaledSeries, scaleSeries } from "./scaled-series.ts";
import { formatPeriod, positionOf, type TimeAxis, xOf } from "./time-axis.ts";
import { type Extent, linearAxis, logAxis, type ValueAxis } from "./value-axis.ts";

export interface Point {
  bucket: Bucket;
  column: Column;
  value: number | null;
  /** It has a value, but from fewer days than its period holds. */
  incomplete: boolean;
  spike: Day | undefined;
}

/** One period, across all lines. */
export interface Column {
  position: number;
  x: number;
  /** The first line's bucket, or the longest where lines start on different days. */
  bucket: Bucket;
  /** By line. */
  points: (Point | undefined)[];
  /** No line has a count here. */
  gap: boolean;
}

export interface Release {
  day: Day;
  version: string;
  x: number;
}

export interface Plot {
  chart: Chart;
  /** `4 May – 2 Aug 2021` */
  dates: string;
  readings: ScaledSeries;
  lines: Point[][];
  columns: Column[];
  /** Those within the chart's dates, oldest first. */
  releases: Release[];
  time: TimeAxis;
  axis: ValueAxis;
}

/** Room above the highest point for its flag. */
const SPIKE_HEADROOM = 1.1;

function flagSpikes(points: Point[], spikes: Day[]): void {
  let index = 0;
  for (const day of spikes.toSorted()) {
    let point = points[index];
    while (point && point.bucket.end < day) point = points[++index];
    if (point && point.bucket.start <= day) point.spike ??= day;
  }
}

function layOut({ lines, by }: Chart, readings: ScaledSeries): Pick<Plot, "lines" | "columns"> {
  const columns = new Map<number, Column>();
  const columnOf = (bucket: Bucket): Column => {
    const position = positionOf(bucket, by);
    const column = columns.get(position) ?? { position, x: 0, bucket, points: [], gap: true };
    columns.set(position, column);
    if (bucket.start < column.bucket.start) column.bucket = bucket;
    return column;
  };
  let previous: Point[] = [];
  const laidOut = lines.map(({ buckets, spikes }, line) => {
    previous = buckets.map((bucket, index) => {
      // Lines nearly always share their dates, which spares parsing them again.
      const above = previous[index];
      const column =
        above?.bucket.start === bucket.start && above.bucket.end === bucket.end
          ? above.column
          : columnOf(bucket);
      const value = readings.values[line]?.[index] ?? null;
      const incomplete = value !== null && isIncomplete(bucket);
      const point: Point = { bucket, column, value, incomplete, spike: undefined };
      column.points[line] = point;
      column.gap &&= bucket.downloads === null;
      return point;
    });
    flagSpikes(previous, spikes ?? []);
    return previous;
  });
  return { lines: laidOut, columns: [...columns.values()].sort((a, b) => a.position - b.position) };
}

function extentOf({ values }: ScaledSeries): Extent | null {
  const extent = { highest: -1, lowestPositive: Infinity, hasZero: false };
  for (const line of values) {
    for (const value of line) {
      if (value === null) continue;
      extent.highest = Math.max(extent.highest, value);
      if (value > 0) extent.lowestPositive = Math.min(extent.lowestPositive, value);
      else extent.hasZero = true;
    }
  }
  return extent.highest < 0 ? null : extent;
}

function axisFor(chart: Chart, readings: ScaledSeries, extent: Extent): ValueAxis {
  if (chart.scale === "log" && readings.counts && extent.highest > 0) return logAxis(extent);
  const flagged = chart.lines.some(({ spikes }) => spikes?.length);
  return linearAxis(extent.highest * (flagged ? SPIKE_HEADROOM : 1), readings.counts);
}

/** `null` when there is nothing to draw. */
export function plotOf(chart: Chart): Plot | null {
  const readings = scaleSeries(chart);
  const extent = extentOf(readings);
  const { lines, columns } = layOut(chart, readings);
  const [first, last] = [columns[0], columns.at(-1)];
  if (!extent || !first || !last) return null;
  const time = { first: first.position, last: last.position, by: chart.by };
  for (const column of columns) column.x = xOf(time, column.position);
  const releases = (chart.releases ?? [])
    .filter(({ day }) => day >= first.bucket.start && day <= last.bucket.end)
    .map(({ day, version }) => ({ day, version, x: xOf(time, dayNumber(day)) }))
    .sort((a, b) => Number(a.day > b.day) - Number(a.day < b.day));
  const dates = formatPeriod(first.bucket.start, last.bucket.end);
  return { chart, dates, readings, lines, columns, releases, time, axis: axisFor(chart, readings, extent) };
}

export const captionOf = ({ readings, dates }: Plot): string => `${readings.measure} · ${dates}`;

/** What to say in place of a chart that has no plot. */
export function emptyReason({ lines, scale }: Chart): string {
  const counted = lines.some(({ buckets }) => buckets.some(({ downloads }) => downloads !== null));
  if (!counted) return "No download counts for these dates.";
  return scale === "share"
    ? "The whole registry’s counts are not available for these dates. Choose another scale."
    : "No downloads in these dates, so there is nothing to index. Choose another scale.";
}
