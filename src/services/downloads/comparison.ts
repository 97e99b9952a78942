// Lines of downloads over a period, in buckets: for the compare page, a package's chart, and exports.

import {
  addDays,
  type Day,
  type DayRange,
  daysBetween,
  FIRST_COUNTED_DAY,
  lengthOf,
} from "../../model/day.ts";
import { type Bucket, type BucketSize, defaultBucketSize, toBuckets } from "../../model/downloads/buckets.ts";
import type { Line } from "../../model/downloads/comparison.ts";
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { growthOf } from "../../model/downloads/growth.ts";
import type { Period } from "../../model/downloads/period.ts";
import type { Scale } from "../../model/downloads/scales.ts";
import { findSpikes } from "../../model/downloads/spikes.ts";
import { lastDayOf, sumSeries, totalOf } from "../../model/downloads/window.ts";
import { found, foundValue, type Lookup, mapLookup, type NotFound, PENDING } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { type Context, withFreshAnswers } from "../context.ts";
import { loadPackage } from "../package/record.ts";
import { track } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { loadAllSeries, loadRegistrySeries, loadSeries, type SeriesByName } from "./series.ts";
import { isUneven, overSharedDays, seriesIn } from "./shared-days.ts";

export interface Reading {
  period: Period;
  /** By default, what suits the period's length. */
  by?: BucketSize;
  scale: Scale;
  /** Leaves off the days before any line's first download. */
  trim?: boolean;
}

export interface LineData {
  /** `null` when no day in the range has been counted. */
  total: number | null;
  /** Days of registry-wide outage, which the total lacks as npm's own does. */
  missingDays: number;
  buckets: Bucket[];
  spikes: Day[];
  /** Names of a summed line that have no counts, each with the reason. */
  leftOut: { label: string; data: NotFound }[];
}

export interface Comparison {
  /** `null` when no line has a counted day. */
  range: DayRange | null;
  by: BucketSize;
  scale: Scale;
  lines: (Line & { data: Lookup<LineData> })[];
  /** For the `share` scale only. */
  registry: Lookup<Bucket[]> | null;
}

/** A name that was never counted adds nothing to a sum, but one that could not be read spoils it. */
export function sumLine({ names }: Line, all: SeriesByName | null): Lookup<DailySeries> {
  const parts = names.map((name) => all?.get(name) ?? PENDING);
  const unread = parts.find((part): part is NotFound => part.status !== "found" && part.status !== "missing");
  const counted = parts.filter((part) => part.status === "found");
  const [first = parts[0] ?? PENDING] = counted;
  return (
    unread ??
    (counted.length > 1 ? mapLookup(first, () => sumSeries(counted.map(({ value }) => value))) : first)
  );
}

/** Over exactly `range`, so that every line's weeks are the same weeks. */
function fitTo({ start, counts }: DailySeries, { from, to }: DayRange): DailySeries {
  const [lead, length] = [daysBetween(start, from), daysBetween(from, to) + 1];
  if (lead === 0 && length === counts.length) return { start, counts };
  return { start: from, counts: Array.from({ length }, (_, index) => counts[lead + index] ?? null) };
}

function rangeOver(all: readonly DailySeries[], trim: boolean): DayRange | null {
  const filled = all.filter(({ counts }) => counts.length > 0);
  const firstDayOf = ({ start, counts }: DailySeries): Day =>
    trim
      ? lastDayOf({ start, counts: counts.slice(0, counts.findIndex(Boolean) + 1 || counts.length) })
      : start;
  const [from, to] = [filled.map(firstDayOf).sort()[0], filled.map(lastDayOf).sort().at(-1)];
  return from && to ? { from, to } : null;
}

function readLines(
  lines: readonly Line[],
  all: SeriesByName | null,
  reading: Omit<Reading, "period">,
): Comparison {
  const sums = lines.map((line) => ({ line, lookup: sumLine(line, all) }));
  const range = rangeOver(
    sums.flatMap(({ lookup }) => foundValue(lookup) ?? []),
    reading.trim ?? false,
  );
  const by = reading.by ?? (range ? defaultBucketSize(range) : "day");
  const read = (line: Line, whole: DailySeries): LineData => {
    const series = range ? fitTo(whole, range) : whole;
    const leftOut = line.names.flatMap((label) => {
      const data = all?.get(label);
      return data?.status === "missing" ? [{ label, data }] : [];
    });
    return {
      ...(range ? totalOf(series) : { total: null, missingDays: 0 }),
      buckets: toBuckets(series, by),
      spikes: findSpikes(series),
      leftOut,
    };
  };
  const withData = sums.map(({ line, lookup }) => ({
    ...line,
    data: mapLookup(lookup, (series) => read(line, series)),
  }));
  return { range, by, scale: reading.scale, lines: withData, registry: null };
}

/** A package's growth over a range, against the range of the same length before it. */
export async function growthOver(
  ctx: Context,
  name: PackageName,
  range: DayRange,
  deadline: Deadline,
): Promise<Lookup<number | null>> {
  const days = lengthOf(range);
  const from = addDays(range.from, -days);
  if (from < FIRST_COUNTED_DAY) return found(null, ctx.now());
  return mapLookup(await deadline.lookup(loadSeries(ctx, name, { from, to: range.to, days })), (series) =>
    growthOf(series, days),
  );
}

/** Waits for fresh counts only where the stored ones end on different days. */
export async function loadLineSeries(
  ctx: Context,
  lines: readonly Line[],
  period: Period,
): Promise<SeriesByName> {
  const names = [...new Set(lines.flatMap((line) => line.names))];
  const stored = await loadAllSeries(ctx, names, period);
  return isUneven(stored) ? loadAllSeries(withFreshAnswers(ctx), names, period) : stored;
}

/** The downloads service cannot tell a new package from one that does not exist. The registry can. */
async function withUnknownNamed(ctx: Context, all: SeriesByName, deadline: Deadline): Promise<SeriesByName> {
  const explained = [...all].map(async ([name, lookup]) => {
    const record = lookup.status === "missing" ? await deadline.lookup(loadPackage(ctx, name)) : lookup;
    return [name, record.status === "missing" ? record : lookup] as const;
  });
  return new Map(await Promise.all(explained));
}

/** `after` is a fetch of overlapping days, which goes first so that no day is asked for twice. */
export async function compareDownloads(
  ctx: Context,
  lines: readonly Line[],
  reading: Reading,
  deadline: Deadline,
  after?: Promise<unknown>,
): Promise<Comparison> {
  const loading = Promise.resolve(after).then(() => loadLineSeries(ctx, lines, reading.period));
  const loadRegistry = async (): Promise<Lookup<DailySeries>> => {
    const range = rangeOver(seriesIn(overSharedDays(await loading)), reading.trim ?? false);
    return loadRegistrySeries(ctx, { ...reading.period, ...range });
  };
  const [all, registry] = await Promise.all([
    deadline.or(track(ctx, loading), null),
    reading.scale === "share" ? deadline.lookup(track(ctx, loadRegistry())) : null,
  ]);
  const comparison = readLines(
    lines,
    all && overSharedDays(await withUnknownNamed(ctx, all, deadline)),
    reading,
  );
  const { range, by } = comparison;
  return {
    ...comparison,
    registry: registry && mapLookup(registry, (series) => (range ? toBuckets(fitTo(series, range), by) : [])),
  };
}
