// A chart for a page. It fills any width; src/web/styles/chart.css and src/web/client/chart.ts go with it.
import type { Chart } from "./chart.ts";
import { renderDataTable } from "./data-table.ts";
import { drawPlot } from "./draw-plot.ts";
import { pageColours } from "./palette.ts";
import { emptyReason, plotOf } from "./plot.ts";
import type { Surface } from "./surface.ts";
import { ICON, keyOf, type LegendEntry, legendOf } from "./symbols.ts";
import { escapeText } from "./text.ts";

const HEIGHTS = { small: 150, large: 300 };

const PAGE: Surface = {
  ink: pageColours,
  zoom: 1,
  grid: { width: 10_000, height: 1000 },
  // The style sheet keeps strokes from scaling.
  strokeUnit: 1,
  widths: [
    { least: 210, className: "chart-narrow" },
    { least: 450, className: "chart-medium" },
    { least: 790, className: "chart-wide" },
  ],
};

function list(className: string, entries: LegendEntry[]): string {
  const { width, height } = ICON;
  const items = entries.map(
    ({ icon, text }) =>
      `<li><svg width="${width}" height="${height}" viewBox="${-width / 2} ${-height / 2} ${width} ${height}" aria-hidden="true">${icon}</svg>${escapeText(text)}</li>`,
  );
  return items.length > 0 ? `<ul class="${className}">${items.join("")}</ul>` : "";
}

export function renderChart(chart: Chart, options: { size?: "small" | "large" } = {}): string {
  const title = escapeText(chart.title);
  const plot = plotOf(chart);
  if (!plot) {
    return `<figure class="chart"><figcaption class="visually-hidden">${title}</figcaption><p class="chart-empty">${emptyReason(chart)}</p></figure>`;
  }
  const xs = plot.columns.map(({ x }) => Math.round(x * PAGE.grid.width)).join(" ");
  return (
    `<figure class="chart"><figcaption><span class="visually-hidden">${title}. </span>${plot.readings.measure} · <span>${plot.dates}</span></figcaption>` +
    list("chart-legend", legendOf(plot, pageColours)) +
    `<div class="chart-plot" tabindex="0" role="img" aria-label="${title}: line chart. The data table follows." data-x="${xs}">` +
    `<svg width="100%" height="${HEIGHTS[options.size ?? "large"]}" aria-hidden="true">${drawPlot(plot, PAGE)}</svg></div>` +
    `${list("chart-key", keyOf(plot, pageColours))}${renderDataTable(plot)}</figure>`
  );
}
