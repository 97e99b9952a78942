// The parts that images of a fixed size share: text, legends and a plot in a box.
import { drawPlot, MARGIN } from "./draw-plot.ts";
import type { Colour, ColourAttributes } from "./palette.ts";
import type { Plot } from "./plot.ts";
import { FONT_SIZE } from "./surface.ts";
import { ICON, type LegendEntry } from "./symbols.ts";
import { BOLD, escapeText, fitText, textWidth } from "./text.ts";

export interface DrawContext {
  ink: ColourAttributes;
  zoom: number;
}

interface Box {
  x: number;
  y: number;
  width: number;
}

interface TextStyle {
  size: number;
  colour: Colour;
  bold?: boolean;
  anchor?: "middle" | "end";
}

const GRID_PER_PIXEL = 10;
const ROW_HEIGHT = 20;

/** One line on the baseline `y`, cut to the box's width. */
export function drawText(text: string, { x, y, width }: Box, style: TextStyle, { ink }: DrawContext): string {
  const { size, colour, bold, anchor } = style;
  const fitted = escapeText(fitText(text, bold ? size * BOLD : size, width));
  const extra = (bold ? ' font-weight="700"' : "") + (anchor ? ` text-anchor="${anchor}"` : "");
  return `<text x="${x}" y="${y}" font-size="${size}" ${ink(colour)} fill="currentColor"${extra}>${fitted}</text>`;
}

/** Entries in as many rows as they need. Long names are cut so that ten take at most four rows. */
export function drawEntries(
  entries: LegendEntry[],
  box: Box,
  colour: Colour,
  context: DrawContext,
): { svg: string; height: number } {
  const size = FONT_SIZE * context.zoom;
  const indent = (ICON.width + 5) * context.zoom;
  const room = box.width / Math.min(3, Math.ceil(entries.length / 2)) - indent - size;
  let svg = "";
  let x = 0;
  let height = 0;
  for (const { icon, text } of entries) {
    const width = indent + Math.min(room, textWidth(text, size));
    if (height === 0 || x + width > box.width) {
      x = 0;
      height += ROW_HEIGHT * context.zoom;
    }
    const y = box.y + height - (ROW_HEIGHT / 2) * context.zoom;
    svg += `<g transform="translate(${box.x + x + (ICON.width / 2) * context.zoom} ${y}) scale(${context.zoom})">${icon}</g>`;
    svg += drawText(text, { x: box.x + x + indent, y: y + size / 3, width: room }, { size, colour }, context);
    x += Math.floor(width + size);
  }
  return { svg, height };
}

/** The box holds the axis labels too. */
export function drawPlotIn(plot: Plot, box: Box & { height: number }, { ink, zoom }: DrawContext): string {
  const width = box.width - (MARGIN.left + MARGIN.right) * zoom;
  const height = box.height - (MARGIN.top + MARGIN.bottom) * zoom;
  const grid = { width: width * GRID_PER_PIXEL, height: height * GRID_PER_PIXEL };
  const drawing = drawPlot(plot, { ink, zoom, grid, strokeUnit: GRID_PER_PIXEL, widths: [{ least: width }] });
  return `<svg x="${box.x + MARGIN.left * zoom}" y="${box.y + MARGIN.top * zoom}" width="${width}" height="${height}" overflow="visible">${drawing}</svg>`;
}
