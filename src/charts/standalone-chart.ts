// A chart as an image of its own, for embedding in a README.
import type { Chart } from "./chart.ts";
import { drawEntries, drawPlotIn, drawText, type Pen } from "./draw-image.ts";
import { DARK_STYLE, imageInk } from "./palette.ts";
import { captionOf, type Plot, plotOf, whyEmpty } from "./plot.ts";
import { keyOf, legendOf } from "./symbols.ts";
import { escapeText } from "./text.ts";

const WIDTH = 800;
const PLOT_HEIGHT = 300;
const NOTE_HEIGHT = 18;
const FONTS = "system-ui,-apple-system,'Segoe UI',Roboto,Helvetica,Arial,'DejaVu Sans',sans-serif";
const COLUMN = { x: 20, width: WIDTH - 40 };

function drawBody(plot: Plot, pen: Pen): { svg: string; height: number } {
  const caption = drawText(captionOf(plot), { ...COLUMN, y: 52 }, { size: 12, colour: "muted" }, pen);
  const legend = drawEntries(legendOf(plot, pen.ink), { ...COLUMN, y: 62 }, "text", pen);
  const y = 62 + legend.height;
  const drawing = drawPlotIn(plot, { x: 12, y, width: WIDTH - 20, height: PLOT_HEIGHT }, pen);
  const key = drawEntries(keyOf(plot, pen.ink), { ...COLUMN, y: y + PLOT_HEIGHT + 4 }, "muted", pen);
  return { svg: caption + legend.svg + drawing + key.svg, height: y + PLOT_HEIGHT + key.height + 16 };
}

/** `auto` follows the reader's colour scheme through a <style> element, and is light where that is blocked. */
export function renderChartImage(chart: Chart, options: { theme: "light" | "dark" | "auto" }): string {
  const pen = { ink: imageInk(options.theme === "dark" ? "dark" : "light"), zoom: 1 };
  const plot = plotOf(chart);
  const body = plot
    ? drawBody(plot, pen)
    : {
        svg: drawText(whyEmpty(chart), { ...COLUMN, y: 60 }, { size: 14, colour: "muted" }, pen),
        height: 84,
      };
  const notes = (chart.notes ?? []).map((note, row) =>
    drawText(note, { ...COLUMN, y: body.height + row * NOTE_HEIGHT }, { size: 12, colour: "text" }, pen),
  );
  const height = body.height + notes.length * NOTE_HEIGHT;
  const frame = `x=".5" y=".5" width="${WIDTH - 1}" height="${height - 1}" rx="8"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="${FONTS}">`,
    `<title>${escapeText(chart.title)}</title><desc>${plot ? captionOf(plot) : whyEmpty(chart)}</desc>`,
    options.theme === "auto" ? DARK_STYLE : "",
    `<rect ${frame} ${pen.ink("paper")} fill="currentColor"/><rect ${frame} ${pen.ink("grid")} fill="none" stroke="currentColor"/>`,
    drawText(
      chart.title,
      { x: COLUMN.x, y: 32, width: COLUMN.width - 80 },
      { size: 16, colour: "text", bold: true },
      pen,
    ),
    drawText(
      "Pkg Stats",
      { x: WIDTH - COLUMN.x, y: 32, width: 80 },
      { size: 12, colour: "muted", anchor: "end" },
      pen,
    ),
    `${body.svg}${notes.join("")}</svg>`,
  ].join("");
}
