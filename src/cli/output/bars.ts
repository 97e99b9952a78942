// Series drawn with block characters.

const BLOCKS = " ▁▂▃▄▅▆▇█";
const STEPS = BLOCKS.length - 1;
// Without the full block, which would touch the row above.
const LEVELS = BLOCKS.slice(1, -1);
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

/** Bars from zero, top row first. Zero is the lowest bar, and an unknown value is a dot. */
export function barRows(values: Values, rows: number): string[] {
  const peak = peakOf(values) || 1;
  const cellOf = (value: number | null, row: number): string => {
    if (value === null) return row === 0 ? UNKNOWN : " ";
    const height = 1 + Math.round((value / peak) * (rows * STEPS - 1));
    return BLOCKS.charAt(Math.min(Math.max(height - row * STEPS, 0), STEPS));
  };
  return Array.from({ length: rows }, (_, row) =>
    values.map((value) => cellOf(value, row)).join(""),
  ).reverse();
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
