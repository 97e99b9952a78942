// A comparison's chart, with the controls that choose its range, buckets and scale.
import type { VNode } from "preact";
import type { Chart } from "../../charts/chart.ts";
import { renderChart } from "../../charts/page-chart.ts";
import { FIRST_COUNTED_DAY } from "../../model/day.ts";
import { BUCKET_SIZES } from "../../model/downloads/buckets.ts";
import { PRESETS, type Preset } from "../../model/downloads/period.ts";
import { SCALES } from "../../model/downloads/scales.ts";
import { causeOf, foundValue } from "../../model/lookup.ts";
import { plural } from "../../model/text/format.ts";
import { withParams } from "../../model/text/links.ts";
import type { Comparison } from "../../services/downloads/comparison.ts";
import type { ReadingQuery } from "../http/request/fields.ts";
import { Hidden, Switch } from "./controls.tsx";
import { Absent, Markup, Notice } from "./text.tsx";

export function toChart({ lines, by, scale, registry }: Comparison, releases?: Chart["releases"]): Chart {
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
  };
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

interface ControlsProps {
  path: string;
  /** The rest of the page's state. */
  kept: Record<string, string>;
  query: ReadingQuery;
  comparison: Comparison;
}

export function ChartControls({ path, kept, query, comparison }: ControlsProps): VNode {
  const href = (change: ReadingQuery): string =>
    withParams(path, { ...kept, ...readingParams(query), ...change });
  const { range, by, scale } = comparison;
  return (
    <div class="controls">
      <Switch
        label="Range"
        choices={Object.keys(PRESETS) as Preset[]}
        chosen={query.from || query.to ? undefined : (query.range ?? "1y")}
        name={(preset) => PRESETS[preset].label.replace(/ months?/, " mo").replace(/ years?/, " yr")}
        href={(preset) => href({ range: preset, from: undefined, to: undefined, by: undefined })}
      />
      <Switch label="Bucket size" choices={BUCKET_SIZES} chosen={by} href={(size) => href({ by: size })} />
      <Switch label="Scale" choices={SCALES} chosen={scale} href={(chosen) => href({ scale: chosen })} />
      <form action={path} class="dates">
        <Hidden values={{ ...kept, by: query.by, scale: query.scale }} />
        <input
          type="date"
          name="from"
          aria-label="From"
          min={FIRST_COUNTED_DAY}
          value={query.from ?? range?.from}
        />
        <input type="date" name="to" aria-label="To" min={FIRST_COUNTED_DAY} value={query.to ?? range?.to} />
        <button type="submit">Show</button>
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
  const leftOut = lines.flatMap(({ data }) => foundValue(data)?.leftOut ?? []);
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
      {[...new Map([...absent, ...leftOut].map(({ label, data }) => [label, data]))].map(([label, data]) => (
        <Notice tone="warn">
          {label} is not drawn. {causeOf(data, "No downloads have been counted for it.")}
        </Notice>
      ))}
    </>
  );
}
