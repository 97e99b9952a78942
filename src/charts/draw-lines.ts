// Draws the data: lines, and the marks that sit on them.
import { lineColour } from "./palette.ts";
import type { Plot, Point } from "./plot.ts";
import type { Surface } from "./surface.ts";
import { SPIKE_FLAG, shapeOf } from "./symbols.ts";
import { percent } from "./text.ts";

/** Up to this many periods, every point is shown. */
const FEW_COLUMNS = 13;
const SHAPES_PER_LINE = 3;
/** The least distance between two flags on a line, as a part of the width. */
const FLAG_SPACING = 0.03;

/** Path data. A dot is a stroke of no length, which stays round however the plot is stretched. */
interface Trace {
  solid: string;
  dashed: string;
  dots: string;
  rings: string;
  area: string;
}

function trace(points: Point[], { axis, columns }: Plot, { grid }: Surface, filled: boolean): Trace {
  const paths = { solid: "", dashed: "", dots: "", rings: "", area: "" };
  let from = "";
  let lastStroke: "solid" | "dashed" | undefined;
  points.forEach(({ value, column, incomplete }, index) => {
    if (value === null) {
      from = "";
      lastStroke = undefined;
      return;
    }
    const x = Math.round(column.x * grid.width);
    const to = `${x} ${Math.round(axis.y(value) * grid.height)}`;
    const ends = (points[index + 1]?.value ?? null) === null;
    if (from) {
      const stroke = incomplete || points[index - 1]?.incomplete ? "dashed" : "solid";
      paths[stroke] += stroke === lastStroke ? `L${to}` : `M${from}L${to}`;
      lastStroke = stroke;
    }
    if (incomplete) paths.rings += `M${to}h0`;
    else if ((!from && ends) || (filled && columns.length <= FEW_COLUMNS)) paths.dots += `M${to}h0`;
    if (filled) paths.area += `${from ? "" : `M${x} ${grid.height}`}L${to}${ends ? `V${grid.height}z` : ""}`;
    from = to;
  });
  return paths;
}

function drawLine(points: Point[], line: number, plot: Plot, surface: Surface): string {
  const { ink, strokeUnit, zoom } = surface;
  const alone = plot.lines.length === 1;
  // An area says that height is quantity, which holds only above a linear zero.
  const { solid, dashed, dots, rings, area } = trace(
    points,
    plot,
    surface,
    alone && plot.chart.scale !== "log",
  );
  const size = (pixels: number): number => Math.round(pixels * zoom * strokeUnit * 10) / 10;
  const stroke = (path: string, pixels: number, extra = ""): string =>
    path && `<path d="${path}" stroke="currentColor" stroke-width="${size(pixels)}"${extra}/>`;
  const width = plot.columns.length > 200 ? 1.2 : plot.lines.length > 4 ? 1.6 : 2;
  const ring = plot.columns.length * plot.lines.length > 200 ? 5 : 8;
  return (
    `<g ${ink(lineColour(line))} data-line="${line}">` +
    (area && `<path d="${area}" fill="currentColor" opacity=".09"/>`) +
    stroke(solid, width) +
    stroke(dashed, width, ` stroke-dasharray="${size(2)} ${size(4)}"`) +
    stroke(dots, plot.columns.length > 200 ? 3 : 6) +
    stroke(rings, ring) +
    stroke(rings, ring * 0.58, ` ${ink("paper")}`) +
    "</g>"
  );
}

/** A few points of a line, staggered from line to line so that their shapes do not pile up. */
function shapedPoints(points: Point[], line: number, plot: Plot): Point[] {
  if (plot.lines.length === 1) return [];
  const whole = points.filter(({ value, incomplete }) => value !== null && !incomplete);
  if (plot.columns.length <= FEW_COLUMNS) return whole;
  const offset = (line + 0.5) / plot.lines.length;
  const turns = Array.from({ length: SHAPES_PER_LINE }, (_, turn) => (turn + offset) / SHAPES_PER_LINE);
  return turns.flatMap((turn) => whole[Math.floor(turn * whole.length)] ?? []);
}

function flaggedPoints(points: Point[]): Point[] {
  const flagged: Point[] = [];
  const spikes = points.filter(({ spike, value }) => spike && value !== null);
  for (const point of spikes.sort((a, b) => (b.value ?? 0) - (a.value ?? 0))) {
    if (flagged.every(({ column }) => Math.abs(column.x - point.column.x) >= FLAG_SPACING))
      flagged.push(point);
  }
  return flagged;
}

function drawMarks(points: Point[], line: number, plot: Plot, { ink, zoom }: Surface): string {
  const at = ({ column, value }: Point, mark: string): string =>
    `<svg x="${percent(column.x)}" y="${percent(plot.axis.y(value ?? 0))}" overflow="visible">${zoom === 1 ? mark : `<g transform="scale(${zoom})">${mark}</g>`}</svg>`;
  let marks = "";
  for (const point of shapedPoints(points, line, plot)) marks += at(point, shapeOf(line));
  for (const point of flaggedPoints(points))
    marks += at(point, `<g transform="translate(0 -11)">${SPIKE_FLAG}</g>`);
  return marks && `<g ${ink(lineColour(line))} data-line="${line}" fill="currentColor">${marks}</g>`;
}

/** The first line is drawn last, on top. */
export function drawLines(plot: Plot, surface: Surface): string {
  let paths = "";
  let marks = "";
  plot.lines.forEach((points, line) => {
    paths = drawLine(points, line, plot, surface) + paths;
    marks = drawMarks(points, line, plot, surface) + marks;
  });
  const { width, height } = surface.grid;
  return `<svg class="chart-lines" viewBox="0 0 ${width} ${height}" preserveAspectRatio="none" overflow="visible" fill="none" stroke-linecap="round" stroke-linejoin="round">${paths}</svg>${marks}`;
}
