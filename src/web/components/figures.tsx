// The headline download figures, with a small chart of the last year.
import type { ComponentChildren, VNode } from "preact";
import type { Chart } from "../../charts/chart.ts";
import { renderChart } from "../../charts/page-chart.ts";
import { toBuckets } from "../../model/downloads/buckets.ts";
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { findSpikes } from "../../model/downloads/spikes.ts";
import { CATALOGUE } from "../../model/search/catalogue.ts";
import { asOfText, catalogueDayOf, type DownloadFigures } from "../../model/search/summary.ts";
import { formatCount, formatDate } from "../../model/text/format.ts";
import { Growth, Markup } from "./text.tsx";

export const Figure = ({ label, children }: { label: string; children: ComponentChildren }): VNode => (
  <div>
    <dt>{label}</dt>
    <dd>{children}</dd>
  </div>
);

export function yearChart(label: string, series: DailySeries): Chart {
  const by = series.counts.length > 60 ? "week" : "day";
  return {
    title: `Downloads of ${label}`,
    lines: [{ label, buckets: toBuckets(series, by), spikes: findSpikes(series) }],
    by,
    scale: "linear",
  };
}

interface Props {
  label: string;
  downloads: DownloadFigures | null;
  growth: number | null;
  series: DailySeries | null;
  /** The figures are lower bounds. */
  atLeast?: boolean;
}

export function DownloadFiguresPanel({ label, downloads, growth, series, atLeast }: Props): VNode {
  const lastDays = (days: number): string => {
    const missing = series?.counts.slice(-days).filter((count) => count === null).length;
    return missing ? `${days} days, ${missing} missing` : `Last ${days} days`;
  };
  const count = (value: number): string => (atLeast ? "≥ " : "") + formatCount(value);
  return (
    <>
      {downloads && (
        <dl class="figures">
          {downloads.week !== null && <Figure label={lastDays(7)}>{count(downloads.week)}</Figure>}
          {downloads.month !== null && (
            <Figure label={catalogueDayOf(downloads) ? "30 days" : lastDays(30)}>
              {count(downloads.month)}
            </Figure>
          )}
          {growth !== null && (
            <Figure label="4-wk growth">
              <Growth ratio={growth} />
            </Figure>
          )}
        </dl>
      )}
      {series ? (
        <Markup class="year-chart" html={renderChart(yearChart(label, series), { size: "small" })} />
      ) : (
        downloads && (
          <p class="muted">
            {catalogueDayOf(downloads)
              ? `A month's downloads ${asOfText(downloads)}, from ${CATALOGUE.credit}.`
              : downloads.through
                ? `Counted through ${formatDate(downloads.through)}.`
                : "From a catalogue or the registry's search."}
          </p>
        )
      )}
    </>
  );
}
