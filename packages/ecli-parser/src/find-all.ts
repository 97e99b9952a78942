// Finds identifiers in running text.
import { type Ecli, PATTERNS, split } from "./grammar.ts";

/** An identifier in a text. `text.slice(start, end)` is the identifier as it was written. */
export interface Match extends Ecli {
  start: number;
  end: number;
}

// Latin only: scripts that are written without spaces may touch an identifier.
const WORD_CHARACTER = "[\\p{Script=Latin}\\p{M}0-9]";
const { prefix, country, court, year, id } = PATTERNS;
const IN_TEXT = new RegExp(
  `(?<!${WORD_CHARACTER})${prefix}:${country}:${court}:${year}:${id}(?<!\\.)(?!(?:\\.*|:)${WORD_CHARACTER})`,
  "gu",
);

/**
 * Every identifier in a text, in order. Closing dots belong to the sentence, and an identifier is never
 * cut out of a longer word. Anything but a string gives `[]`.
 */
export function findAll(text: unknown): Match[] {
  if (typeof text !== "string") return [];
  return Array.from(text.matchAll(IN_TEXT), ({ 0: written, index: start }) => ({
    ...split(written),
    start,
    end: start + written.length,
  }));
}
