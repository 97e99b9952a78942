// A comparison's chart, with the controls that choose its range, buckets and scale.

import type { VNode } from "preact";
import type { Chart } from "../../charts/chart.ts";
import { renderChart } from "../../charts/page-chart.ts";
import { FIRST_COUNTED_DAY } from "../../model/day.ts";
import { BUCKET_SIZES } from "../../model/downloads/buckets.ts";
import { PRESETS, type Preset, parsePeriod } from "../../model/downloads/period.ts";
import { SCALES } from "../../model/downloads/scales.ts";
import { causeOf, foundValue } from "../../model/lookup.ts";
import { plural } from "../../model/text/format.ts";
import { withParams } from "../../model/text/links.ts";
import type { Comparison } from "../../services/downloads/comparison.ts";
import type { ReadingQuery } from "../http/request/fields.ts";
import { Hidden, Switch } from "./controls.tsx";
import { FieldMessage, invalidIf, refusalOf } from "./field.tsx";
import { Absent, Markup, Notice } from "./text.tsx";

export function toChart(comparison: Comparison, releases?: Chart["releases"]): Chart {
  const { lines, by, scale, registry } = comparison;
  const registryBuckets = foundValue(registry) ?? undefined;
  return {
    title: `Downloads of ${lines.map(({ label }) => label).join(", ")}`,
    lines: lines.flatMap(({ label, data }) =>
      data.status === "found" ? [{ label, buckets: data.value.buckets, spikes: data.value.spikes }] : [],
    ),
    by,
    scale: scale === "share" && !registryBuckets ? "linear" : scale,
    registry: registryBuckets,
    releases,
    notes: [
      ...omissionsOf(comparison),
      ...(lines.some(({ wanted }) => wanted) ? ["Each line counts all versions of its package."] : []),
    ],
  };
}

/** A sentence for each line, or part of a sum, that has no counts. */
export function omissionsOf({ lines }: Comparison, verb = "drawn"): string[] {
  const absent = lines.flatMap(({ label, data }) =>
    data.status === "found" ? data.value.leftOut : [{ label, data }],
  );
  const sentences = absent.map(
    ({ label, data }) =>
      `${label} is not ${verb}. ${causeOf(data, "No downloads have been counted for it.")}`,
  );
  return [...new Set(sentences)];
}

export const comparisonLoading = ({ lines, registry }: Comparison): boolean =>
  registry?.status === "pending" || lines.some(({ data }) => data.status === "pending");

export const readingParams = ({ from, to, range, by, scale }: ReadingQuery): ReadingQuery => ({
  range,
  from,
  to,
  by,
  scale,
});

export type RefusedDates = Pick<ReadingQuery, "from" | "to"> & { message: string };

/** Dates that cannot be used are set aside for the form to show, and the chart is drawn without them. */
export function checkDates(query: ReadingQuery): [ReadingQuery, RefusedDates?] {
  const { from, to, ...rest } = readingParams(query);
  try {
    parsePeriod({ from, to });
    return [{ ...rest, from, to }];
  } catch (error) {
    return [rest, { from, to, message: refusalOf(error, "").message }];
  }
}

interface ControlsProps {
  refused?: RefusedDates;
  path: string;
  /** The rest of the page's state. */
  kept: Record<string, string>;
  query: ReadingQuery;
  comparison: Comparison;
}

export function ChartControls({ path, kept, query, comparison, refused }: ControlsProps): VNode {
  const href = (change: ReadingQuery): string =>
    withParams(path, { ...kept, ...readingParams(query), ...change });
  const { range, by, scale } = comparison;
  const dates = refused ?? { from: query.from ?? range?.from, to: query.to ?? range?.to };
  const invalid = invalidIf(refused?.message, "dates");
  return (
    <div class="controls">
      <Switch
        label="Range"
        choices={Object.keys(PRESETS) as Preset[]}
        chosen={query.from || query.to ? undefined : (query.range ?? "1y")}
        name={(preset) => PRESETS[preset].label.replace(/ months?/, " mo").replace(/ years?/, " yr")}
        href={(preset) => href({ range: preset, from: undefined, to: undefined })}
      />
      <Switch
        label="Bucket size"
        choices={BUCKET_SIZES}
        chosen={range ? by : query.by}
        href={(size) => href({ by: size })}
      />
      <Switch label="Scale" choices={SCALES} chosen={scale} href={(chosen) => href({ scale: chosen })} />
      <form action={path} class="dates">
        <Hidden values={{ ...kept, by: query.by, scale: query.scale }} />
        <input
          type="date"
          name="from"
          aria-label="From"
          min={FIRST_COUNTED_DAY}
          value={dates.from}
          {...invalid}
        />
        <input type="date" name="to" aria-label="To" min={FIRST_COUNTED_DAY} value={dates.to} {...invalid} />
        <button type="submit">Show</button>
        <FieldMessage name="dates" message={refused?.message} />
      </form>
    </div>
  );
}

export function DownloadChart({
  comparison,
  releases,
}: {
  comparison: Comparison;
  releases?: Chart["releases"];
}): VNode {
  const { lines, registry } = comparison;
  const chart = toChart(comparison, releases);
  const absent = lines.flatMap(({ label, data }) => (data.status === "found" ? [] : [{ label, data }]));
  const [first] = absent;
  if (first && (chart.lines.length === 0 || first.data.status === "pending"))
    return <Absent lookup={first.data} />;
  const missingDays = Math.min(...lines.flatMap(({ data }) => foundValue(data)?.missingDays ?? []));
  return (
    <>
      {registry && registry.status !== "found" && (
        <Notice tone="warn">Shown as counts, for want of the whole registry's. {causeOf(registry)}</Notice>
      )}
      <Markup class="panel" html={renderChart(chart, { size: "large" })} />
      {missingDays > 0 && (
        <p class="muted">
          No downloads were recorded for any package on {plural(missingDays, "day")} of this range. Totals
          lack them, as npm's own do; growth leaves them out.
        </p>
      )}
      {chart.notes?.map((note) => (
        <Notice tone="warn">{note}</Notice>
      ))}
    </>
  );
}
