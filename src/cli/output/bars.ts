// Series drawn with block characters. Bars rise from zero, so a steady series looks steady.

const BLOCKS = " ▁▂▃▄▅▆▇█";
const STEPS = BLOCKS.length - 1;
const UNKNOWN = "·";

type Values = readonly (number | null)[];

/** At most `cells` values, each the mean of the known ones that it stands for. */
export function squeezed(values: Values, cells: number): Values {
  if (values.length <= cells) return values;
  const edge = (cell: number): number => Math.floor((cell * values.length) / cells);
  return Array.from({ length: cells }, (_, cell) => {
    const known = values.slice(edge(cell), edge(cell + 1)).filter((value) => value !== null);
    return known.length > 0 ? known.reduce((sum, value) => sum + value) / known.length : null;
  });
}

export const peakOf = (values: Values): number =>
  values.reduce<number>((peak, value) => Math.max(peak, value ?? 0), 0);

/** Top row first. Zero is the lowest bar, and an unknown value is a dot. */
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

export const sparkline = (values: Values, cells: number): string =>
  barRows(squeezed(values, cells), 1).join("");
