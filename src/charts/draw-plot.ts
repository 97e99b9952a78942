// Draws a plot inside an <svg> of the plot's own size. Labels hang outside it, so that <svg> must not clip.
import { drawLines } from "./draw-lines.ts";
import type { Plot } from "./plot.ts";
import { releaseLabels } from "./release-labels.ts";
import { formatTick } from "./scaled-series.ts";
import { FONT_SIZE, type Surface } from "./surface.ts";
import { GAP_OPACITY } from "./symbols.ts";
import { escapeText, percent } from "./text.ts";
import { dateLabels } from "./time-axis.ts";

/** The room that labels need around the plot, at a zoom of 1. src/web/styles/chart.css repeats it. */
export const MARGIN = { top: 24, right: 20, bottom: 26, left: 48 };

/** An outage of one day in ten years must still show. */
const THINNEST_GAP = 0.003;

function drawValueAxis({ axis, readings, chart }: Plot, { ink, zoom }: Surface): string {
  const rule = (value: number): string => {
    const y = percent(axis.y(value));
    return `<line x2="100%" y1="${y}" y2="${y}"/>`;
  };
  const label = (value: number): string =>
    `<text x="${-8 * zoom}" y="${percent(axis.y(value))}" dy="${4 * zoom}">${escapeText(formatTick(value, readings))}</text>`;
  const indexed = chart.scale === "indexed" && chart.unit !== "percent";
  return (
    `<g ${ink("grid")} stroke="currentColor" shape-rendering="crispEdges">${axis.ticks.map(rule).join("")}</g>` +
    (indexed
      ? `<g ${ink("muted")} stroke="currentColor" shape-rendering="crispEdges">${rule(100)}</g>`
      : "") +
    `<g ${ink("muted")} fill="currentColor" text-anchor="end">${axis.ticks.map(label).join("")}</g>`
  );
}

/** A band over each run of periods without counts, reaching halfway to the points beside it. */
function drawGaps({ columns }: Plot, { ink }: Surface): string {
  let bands = "";
  let left: number | undefined;
  columns.forEach(({ gap, x }, index) => {
    if (!gap) return;
    left ??= (x + (columns[index - 1]?.x ?? x)) / 2;
    const next = columns[index + 1];
    if (next?.gap) return;
    const width = Math.max(THINNEST_GAP, (x + (next?.x ?? x)) / 2 - left);
    bands += `<rect x="${percent(left)}" width="${percent(width)}" height="100%"/>`;
    left = undefined;
  });
  return bands && `<g ${ink("muted")} fill="currentColor" opacity="${GAP_OPACITY}">${bands}</g>`;
}

function drawDatesAndReleases(plot: Plot, { zoom }: Surface, width: number): string {
  const ems = width / (FONT_SIZE * zoom);
  let text = "";
  let rules = "";
  for (const label of dateLabels(plot.time, ems)) {
    const x = percent(label.x);
    text += `<text x="${x}" y="100%" dy="${19 * zoom}">${label.text}</text>`;
    rules += `<line x1="${x}" x2="${x}" y1="100%" y2="102%"/>`;
  }
  for (const label of releaseLabels(plot.releases, ems)) {
    const x = percent(label.x);
    text += `<text x="${percent(label.middle)}" y="${-10 * zoom}" font-size="${11 * zoom}">${escapeText(label.text)}</text>`;
    text += `<svg x="${x}" overflow="visible"><path d="M-3-6h6L0-1z" transform="scale(${zoom})"/></svg>`;
    rules += `<line x1="${x}" x2="${x}" y2="100%"/>`;
  }
  return `<g stroke="currentColor" opacity=".3" shape-rendering="crispEdges">${rules}</g>${text}`;
}

const drawTimeAxis = (plot: Plot, surface: Surface): string =>
  surface.widths
    .map(
      ({ least, className }) =>
        `<g${className ? ` class="${className}"` : ""}>${drawDatesAndReleases(plot, surface, least)}</g>`,
    )
    .join("");

// Without releases it depends on the dates alone, which every package's chart shares.
const lastTimeAxis = new WeakMap<Surface, { dates: string; drawn: string }>();

function sharedTimeAxis(plot: Plot, surface: Surface): string {
  const dates = `${plot.time.first} ${plot.time.last} ${plot.time.by}`;
  const last = lastTimeAxis.get(surface);
  if (last?.dates === dates) return last.drawn;
  const drawn = drawTimeAxis(plot, surface);
  lastTimeAxis.set(surface, { dates, drawn });
  return drawn;
}

export function drawPlot(plot: Plot, surface: Surface): string {
  const timeAxis = (plot.releases.length > 0 ? drawTimeAxis : sharedTimeAxis)(plot, surface);
  return (
    `<g font-size="${FONT_SIZE * surface.zoom}">${drawGaps(plot, surface)}${drawValueAxis(plot, surface)}` +
    `<g ${surface.ink("muted")} fill="currentColor" text-anchor="middle">${timeAxis}</g></g>` +
    drawLines(plot, surface)
  );
}
