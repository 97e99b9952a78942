// A chart as an image of its own, for embedding in a README.
import type { Chart } from "./chart.ts";
import { type DrawContext, drawEntries, drawPlotIn, drawText } from "./draw-image.ts";
import { DARK_STYLE, imageColours } from "./palette.ts";
import { captionOf, emptyReason, type Plot, plotOf } from "./plot.ts";
import { keyOf, legendOf } from "./symbols.ts";
import { escapeText } from "./text.ts";

const WIDTH = 800;
const PLOT_HEIGHT = 300;
const NOTE_HEIGHT = 18;
const FONTS = "system-ui,-apple-system,'Segoe UI',Roboto,Helvetica,Arial,'DejaVu Sans',sans-serif";
const COLUMN = { x: 20, width: WIDTH - 40 };

function drawBody(plot: Plot, context: DrawContext): { svg: string; height: number } {
  const caption = drawText(captionOf(plot), { ...COLUMN, y: 52 }, { size: 12, colour: "muted" }, context);
  const legend = drawEntries(legendOf(plot, context.ink), { ...COLUMN, y: 62 }, "text", context);
  const y = 62 + legend.height;
  const drawing = drawPlotIn(plot, { x: 12, y, width: WIDTH - 20, height: PLOT_HEIGHT }, context);
  const key = drawEntries(keyOf(plot, context.ink), { ...COLUMN, y: y + PLOT_HEIGHT + 4 }, "muted", context);
  return { svg: caption + legend.svg + drawing + key.svg, height: y + PLOT_HEIGHT + key.height + 16 };
}

/** `auto` follows the reader's colour scheme through a <style> element, and is light where that is blocked. */
export function renderChartImage(chart: Chart, options: { theme: "light" | "dark" | "auto" }): string {
  const context = { ink: imageColours(options.theme === "dark" ? "dark" : "light"), zoom: 1 };
  const plot = plotOf(chart);
  const body = plot
    ? drawBody(plot, context)
    : {
        svg: drawText(emptyReason(chart), { ...COLUMN, y: 60 }, { size: 14, colour: "muted" }, context),
        height: 84,
      };
  const notes = (chart.notes ?? []).map((note, row) =>
    drawText(note, { ...COLUMN, y: body.height + row * NOTE_HEIGHT }, { size: 12, colour: "text" }, context),
  );
  const height = body.height + notes.length * NOTE_HEIGHT;
  const frame = `x=".5" y=".5" width="${WIDTH - 1}" height="${height - 1}" rx="8"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="${FONTS}">`,
    `<title>${escapeText(chart.title)}</title><desc>${plot ? captionOf(plot) : emptyReason(chart)}</desc>`,
    options.theme === "auto" ? DARK_STYLE : "",
    `<rect ${frame} ${context.ink("paper")} fill="currentColor"/><rect ${frame} ${context.ink("grid")} fill="none" stroke="currentColor"/>`,
    drawText(
      chart.title,
      { x: COLUMN.x, y: 32, width: COLUMN.width - 80 },
      { size: 16, colour: "text", bold: true },
      context,
    ),
    drawText(
      "Pkg Stats",
      { x: WIDTH - COLUMN.x, y: 32, width: 80 },
      { size: 12, colour: "muted", anchor: "end" },
      context,
    ),
    `${body.svg}${notes.join("")}</svg>`,
  ].join("");
}
