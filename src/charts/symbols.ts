// The small shapes of a chart, each centred on the origin, and the legend entries that explain them.
import {
  type SymbolType,
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from "d3-shape";
import { type ColourAttributes, lineColour } from "./palette.ts";
import type { Plot } from "./plot.ts";

const shape = (type: SymbolType, area: number, turn = 0): string =>
  `<path d="${symbol(type, area).digits(1)()}"${turn ? ` transform="rotate(${turn})"` : ""}/>`;

/** One for each line, so that colour is never the only cue. */
const SHAPES = [
  shape(symbolCircle, 40),
  shape(symbolSquare, 40),
  shape(symbolTriangle, 38),
  shape(symbolDiamond, 42),
  shape(symbolCross, 46, 45),
  shape(symbolTriangle, 38, 180),
  shape(symbolStar, 40),
  shape(symbolCross, 46),
  shape(symbolWye, 44),
  shape(symbolTriangle, 38, 90),
];

export const shapeOf = (line: number): string => SHAPES[line % SHAPES.length] ?? "";

export const SPIKE_FLAG = '<path d="M2-6-4 1h3.3L-2 6l6-7H.7z"/>';
export const GAP_OPACITY = 0.16;

/** An entry's icon fills this box, at the page's text size. */
export const ICON = { width: 20, height: 12 };

export interface LegendEntry {
  icon: string;
  text: string;
}

export function legendOf({ chart }: Plot, ink: ColourAttributes): LegendEntry[] {
  return chart.lines.map(({ label }, line) => ({
    icon: `<g ${ink(lineColour(line))} fill="currentColor"><path d="M-10-1h20v2h-20z"/>${chart.lines.length > 1 ? shapeOf(line) : ""}</g>`,
    text: label,
  }));
}

/** An entry for each kind of mark that the plot has. */
export function keyOf({ chart, lines, columns, releases }: Plot, ink: ColourAttributes): LegendEntry[] {
  const entries: LegendEntry[] = [];
  const add = (icon: string, text: string): void => {
    entries.push({ icon: `<g ${ink("muted")} fill="currentColor">${icon}</g>`, text });
  };
  if (columns.some(({ gap }) => gap)) {
    const band = `<path d="M-6-6H6V6H-6z" opacity="${GAP_OPACITY * 1.5}"/>`;
    add(band, chart.unit === "percent" ? "No data" : "npm outage");
  }
  if (lines.some((points) => points.some(({ incomplete }) => incomplete))) {
    const ring =
      '<g fill="none" stroke="currentColor" stroke-width="1.5"><circle r="3"/><path d="M-10 0h4M6 0h4"/></g>';
    const estimated = chart.unit !== "percent" && chart.scale !== "share";
    add(ring, `Incomplete ${chart.by}${estimated ? ", estimated" : ""}`);
  }
  if (lines.some((points) => points.some(({ spike }) => spike))) add(SPIKE_FLAG, "One-day spike");
  if (releases.length > 0) add('<path d="M-3-6h6L.5-2v8h-1v-8z"/>', "Release");
  return entries;
}
