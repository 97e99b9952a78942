// How many cells of a terminal text takes.
import { createRequire } from "node:module";
import { libraryFile } from "../../runtime/libraries.ts";
import type { Line } from "./text.ts";

// Latin letters, common punctuation and our own blocks and rules.
const ONE_CELL_EACH =
  /^[ -~\u00a0-\u00ac\u00ae-\u024f\u2010-\u2027\u2190-\u2193\u2212\u2500-\u259f\u2800-\u28ff]*$/;

let library: typeof import("string-width") | undefined;

export function cellsOf(text: string): number {
  if (ONE_CELL_EACH.test(text)) return text.length;
  // Its Unicode tables take as long to load as Node takes to start, and most answers never need them.
  library ??= createRequire(import.meta.url)(libraryFile("string-width")) as NonNullable<typeof library>;
  return library.default(text);
}

export const widthOf = (line: Line): number => line.reduce((sum, { text }) => sum + cellsOf(text), 0);

/** No character is wider than two cells, which settles most cases without measuring. */
export const fits = (line: Line, width: number): boolean =>
  line.reduce((sum, { text }) => sum + 2 * text.length, 0) <= width || widthOf(line) <= width;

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
