// Fitting text to a width, which is infinite in a pipe.
import { cellsOf, fits, startOf, widest, widthOf } from "./measure.ts";
import { dim, type Line, line, type Span, type Text } from "./text.ts";

const ADDRESS = /^https?:\/\//;

export const spaces = (count: number): string => " ".repeat(Math.max(count, 0));

export const padded = (text: Line, width: number, align: "left" | "right" = "left"): Line =>
  align === "left" ? line(text, spaces(width - widthOf(text))) : line(spaces(width - widthOf(text)), text);

/** One line, ending in an ellipsis if it had to be cut. */
export function clipped(text: Text, width: number): Line {
  const whole = line(text);
  if (fits(whole, width)) return whole;
  const kept: Line = [];
  for (const span of whole) {
    const start = startOf(span.text, width - 1 - widthOf(kept));
    if (start !== span.text) return [...kept, { ...span, text: `${start}…` }];
    kept.push(span);
  }
  return kept;
}

/** An address stays whole, so that it can be clicked. */
function piecesOf(word: string, width: number): string[] {
  if (cellsOf(word) <= width || ADDRESS.test(word)) return [word];
  const pieces: string[] = [];
  for (let rest = word; rest; ) {
    const piece = startOf(rest, width) || rest;
    pieces.push(piece);
    rest = rest.slice(piece.length);
  }
  return pieces;
}

/** Each run of spaces, and each word, which may be in several tones. */
function wordsOf(text: Line, width: number): Line[] {
  const words: Line[] = [];
  let open: Line | null = null;
  for (const span of text) {
    for (const part of (span.text.match(/ +|[^ ]+/g) ?? []).flatMap((word) => piecesOf(word, width))) {
      const piece: Span = { ...span, text: part };
      const isSpace = part.startsWith(" ");
      if (open && !isSpace && widthOf(open) + cellsOf(part) <= width) open.push(piece);
      else words.push([piece]);
      open = isSpace ? null : (words.at(-1) ?? null);
    }
  }
  return words;
}

export function wrapped(text: Text, width: number): Line[] {
  const whole = line(text);
  if (fits(whole, width)) return whole.length > 0 ? [whole] : [];
  const lines: Line[] = [];
  let gap: Line = [];
  for (const word of wordsOf(whole, width)) {
    const last = lines.at(-1);
    if (word[0]?.text.startsWith(" ")) {
      gap.push(...word);
      continue;
    }
    if (last && widthOf([...last, ...gap, ...word]) <= width) last.push(...gap, ...word);
    else lines.push(word);
    gap = [];
  }
  return lines;
}

/** Wraps `text` beside `lead`, which stands on the first line only. */
export function hangingIndent(lead: Text, text: Text, width: number): Line[] {
  const indent = widthOf(line(lead));
  return wrapped(text, Math.max(width - indent, 2)).map((each, index) =>
    line(index === 0 ? lead : spaces(indent), each),
  );
}

/** Labels in one column and values in the next. A pair with no value is left out. */
export function labelled(pairs: readonly [label: string, value: Text][], width: number): Line[] {
  const shown = pairs.filter(([, value]) => line(value).length > 0);
  const labelWidth = widest(shown.map(([label]) => line(label))) + 2;
  return shown.flatMap(([label, value]) => hangingIndent(padded(dim(label), labelWidth), value, width));
}
