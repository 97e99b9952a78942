// How many cells of a terminal text takes.
import stringWidth from "string-width";
import type { Line } from "./text.ts";

// Latin letters, common punctuation and our own blocks and rules: one cell each, and far quicker to tell.
const ONE_CELL_EACH = /^[ -~¡-¬®-ɏ‐-‧←-↓−─-▟]*$/;

export const cellsOf = (text: string): number => (ONE_CELL_EACH.test(text) ? text.length : stringWidth(text));

export const widthOf = (line: Line): number => line.reduce((sum, { text }) => sum + cellsOf(text), 0);

export const widest = (lines: readonly Line[]): number =>
  lines.reduce((most, line) => Math.max(most, widthOf(line)), 0);

/** The longest start of `text` that fits, never ending inside a character. */
export function startOf(text: string, cells: number): string {
  if (ONE_CELL_EACH.test(text)) return text.slice(0, Math.max(cells, 0));
  let room = cells;
  for (const { segment, index } of new Intl.Segmenter().segment(text)) {
    room -= cellsOf(segment);
    if (room < 0) return text.slice(0, index);
  }
  return text;
}
