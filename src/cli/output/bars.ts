// Series drawn with block and Braille characters.

// Without the full block, which would touch the row above.
const LEVELS = "▁▂▃▄▅▆▇";
const BRAILLE = 0x2800;
/** The bits of a Braille cell's left and right dots, from the top. */
const DOTS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];
const LEAST_SPAN = 0.4;
const UNKNOWN = "·";

type Values = readonly (number | null)[];

/** At most `cells` values, each the mean of the known ones that it stands for. */
export function downsample(values: Values, cells: number): Values {
  if (values.length <= cells) return values;
  const edge = (cell: number): number => Math.floor((cell * values.length) / cells);
  return Array.from({ length: cells }, (_, cell) => {
    const known = values.slice(edge(cell), edge(cell + 1)).filter((value) => value !== null);
    return known.length > 0 ? known.reduce((sum, value) => sum + value) / known.length : null;
  });
}

export const peakOf = (values: Values): number =>
  values.reduce<number>((peak, value) => Math.max(peak, value ?? 0), 0);

/**
 * A line over an axis that starts at zero, top row first, with two values to a cell. Zero lies along the bottom, and an
 * unknown value is a gap.
 */
export function lineRows(values: Values, rows: number): string[] {
  const peak = peakOf(values) || 1;
  const depths = values.map((value) =>
    value === null ? null : Math.round((1 - value / peak) * (rows * DOTS.length - 1)),
  );
  const dotsAt = (at: number, row: number): number => {
    const depth = depths[at] ?? null;
    if (depth === null) return 0;
    // A step is joined to the value before it.
    const before = depths[at - 1] ?? depth;
    const [top, bottom] = [Math.min(depth, before + 1), Math.max(depth, before - 1)];
    return DOTS.reduce((bits, pair, dot) => {
      const here = row * DOTS.length + dot;
      return here >= top && here <= bottom ? bits | (pair[at % 2] ?? 0) : bits;
    }, 0);
  };
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: Math.ceil(values.length / 2) }, (_, cell) => {
      const bits = dotsAt(2 * cell, row) | dotsAt(2 * cell + 1, row);
      return bits ? String.fromCharCode(BRAILLE + bits) : " ";
    }).join(""),
  );
}

/** Shows a shape, not a size. A swing within the least span is drawn small, so that a steady series looks steady. */
export function sparkline(all: Values, cells: number): string {
  const values = downsample(all, cells);
  const peak = peakOf(values);
  const low = values.reduce<number>((least, value) => Math.min(least, value ?? least), peak);
  const span = Math.max(peak - low, peak * LEAST_SPAN);
  const floor = (peak + low - span) / 2;
  const levelOf = (value: number): number =>
    span > 0 ? Math.round(((value - floor) / span) * (LEVELS.length - 1)) : 0;
  return values.map((value) => (value === null ? UNKNOWN : LEVELS.charAt(levelOf(value)))).join("");
}
