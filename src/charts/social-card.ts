// The picture that a shared link unfurls to. It is rasterised with DejaVu Sans as the only font.
import type { Chart } from "./chart.ts";
import { type DrawContext, drawEntries, drawPlotIn, drawText } from "./draw-image.ts";
import { imageColours } from "./palette.ts";
import { captionOf, type Plot, plotOf } from "./plot.ts";
import { keyOf, legendOf } from "./symbols.ts";
import { BOLD, textWidth } from "./text.ts";

interface SocialCard {
  title: string;
  subtitle: string;
  /** The first four are shown. */
  figures: { label: string; value: string }[];
  chart: Chart | null;
}

const WIDTH = 1200;
const HEIGHT = 630;
const COLUMN = { x: 56, width: WIDTH - 112 };
const BRAND_WIDTH = 190;
const MOST_FIGURES = 4;
const PEN: DrawContext = { ink: imageColours("dark"), zoom: 1.5 };

/** Scripts and emoji that the font lacks, and would draw as empty boxes. */
const UNDRAWABLE = /[\u0700-\u1cff\u2e00-\u{10ffff}\p{Emoji_Presentation}]/gu;

/** Text that is mostly undrawable is left out, since its remains would not make sense. */
function drawable(text: string): string {
  const kept = text.replace(UNDRAWABLE, "");
  return kept.length * 2 < text.length ? "" : kept.replace(/\s+/g, " ").trim();
}

function drawBrand(): string {
  // The site's icon, in one colour.
  const icon =
    '<path d="m16 3 11 6-11 6L5 9zM4.5 10.5l10.7 5.9V29L4.5 23zM16.8 29l2.8-1.6v-5L16.8 24zm4-2.2 2.8-1.6v-8.7l-2.8 1.6zm4-2.3 2.7-1.5V10.5L24.8 12z"/>';
  const x = COLUMN.x + COLUMN.width - 168;
  return (
    `<g ${PEN.ink("c0")} fill="currentColor"><rect width="${WIDTH}" height="8"/><g transform="translate(${x - 8} 55) scale(1.25)">${icon}</g></g>` +
    drawText(
      "Pkg Stats",
      { x: x + 38, y: 84, width: BRAND_WIDTH },
      { size: 24, colour: "text", bold: true },
      PEN,
    )
  );
}

/** A long title shrinks before it is cut. */
function drawTitle(title: string, y: number, width: number, largest: number): string {
  const size = Math.max(30, Math.min(largest, Math.floor(width / textWidth(title, BOLD))));
  return drawText(title, { x: COLUMN.x, y, width }, { size, colour: "text", bold: true }, PEN);
}

const drawSubtitle = (subtitle: string, y: number, size: number): string =>
  drawText(subtitle, { ...COLUMN, y }, { size, colour: "muted" }, PEN);

function drawFigures(figures: SocialCard["figures"], y: number, size: number): string {
  const shown = figures.slice(0, MOST_FIGURES);
  const step = Math.floor(COLUMN.width / Math.max(3, shown.length));
  const cells = shown.map(({ label, value }, index) => {
    const box = { x: COLUMN.x + index * step, width: step - 20 };
    const fitted = Math.max(22, Math.min(size, Math.floor(box.width / textWidth(value, BOLD))));
    return (
      drawText(
        drawable(value),
        { ...box, y },
        { size: fitted, colour: index === 0 ? "c0" : "text", bold: true },
        PEN,
      ) + drawText(drawable(label), { ...box, y: y + 30 }, { size: 20, colour: "muted" }, PEN)
    );
  });
  return cells.join("");
}

function drawChart(plot: Plot, top: number): string {
  const entries = plot.lines.length > 1 ? legendOf(plot, PEN.ink) : [];
  const legend = drawEntries(entries, { ...COLUMN, y: top }, "text", PEN);
  const small = { ...PEN, zoom: 1.25 };
  const keyTop = HEIGHT - 68;
  const key = drawEntries(keyOf(plot, PEN.ink), { ...COLUMN, y: keyTop + 26 }, "muted", small);
  const y = top + legend.height;
  return (
    legend.svg +
    drawPlotIn(plot, { x: COLUMN.x - 16, y, width: COLUMN.width + 46, height: keyTop - y }, PEN) +
    drawText(captionOf(plot), { ...COLUMN, y: keyTop + 19 }, { size: 15, colour: "muted" }, PEN) +
    key.svg
  );
}

export function renderSocialCard({ title, subtitle, figures, chart }: SocialCard): string {
  const plot = chart && plotOf(chart);
  const body = plot
    ? drawTitle(drawable(title), 90, COLUMN.width - BRAND_WIDTH, 52) +
      drawSubtitle(drawable(subtitle), 134, 24) +
      drawFigures(figures, 204, 38) +
      drawChart(plot, figures.length > 0 ? 250 : 156)
    : drawTitle(drawable(title), 280, COLUMN.width, 80) +
      drawSubtitle(drawable(subtitle), 340, 30) +
      drawFigures(figures, 520, 52);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="DejaVu Sans"><rect width="${WIDTH}" height="${HEIGHT}" ${PEN.ink("paper")} fill="currentColor"/>${drawBrand()}${body}</svg>`;
}
