// Splits CSV and TSV into cells. A general CSV parser alone takes longer than the whole of this reader,
// and cannot tell a TSV that quotes its cells from one whose text merely begins with a quote.
import { InputError, quote } from "../../model/input-error.ts";
import { type Lines, MAX_ROW_LENGTH } from "../text/text-file.ts";

export interface Dialect {
  delimiter: string;
  /** Many writers of TSV never quote, so there a quote is text unless the cell needed quoting. */
  quotes: "always" | "where-needed";
}

export interface TableRow {
  line: number;
  cells: string[];
}

/** A row, or the start of a quoted cell that does not close within the lines in hand. */
type Split = { cells: string[]; lineCount: number } | { unclosed: string };

interface QuotedCell {
  text: string;
  /** The line on which the cell closes, and the place of the delimiter or line end after it. */
  index: number;
  end: number;
}

function closingQuote(line: string, from: number): number {
  let at = line.indexOf('"', from);
  while (at !== -1 && line[at + 1] === '"') at = line.indexOf('"', at + 2);
  return at;
}

function skipSpaces(line: string, from: number): number {
  let at = from;
  while (line[at] === " ") at++;
  return at;
}

/** Reads the cell that opens at `start` of line `first`. Null means that its quote is only text. */
function readQuoted(
  lines: readonly string[],
  first: number,
  start: number,
  { delimiter, quotes }: Dialect,
): QuotedCell | "unclosed" | null {
  let text = "";
  for (let index = first, from = start + 1; index < lines.length; index++, from = 0) {
    const line = lines[index] ?? "";
    const close = closingQuote(line, from);
    const part = line.slice(from, close === -1 ? undefined : close);
    // A tab on a later line shows that line to be a row of its own.
    if (quotes === "where-needed" && index > first && part.includes(delimiter)) return null;
    text += index > first ? `\n${part}` : part;
    if (close === -1) continue;
    const end = skipSpaces(line, close + 1);
    if (end < line.length && line[end] !== delimiter)
      return index > first && quotes === "always" ? "unclosed" : null;
    if (quotes === "where-needed" && !/[",\t\n]/.test(text)) return null;
    return { text: text.replaceAll('""', '"'), index, end };
  }
  return "unclosed";
}

function splitRow(lines: readonly string[], first: number, dialect: Dialect, isLast: boolean): Split {
  const cells: string[] = [];
  for (let index = first, at = 0; ; at++) {
    const line = lines[index] ?? "";
    if (at > line.length) return { cells, lineCount: index - first + 1 };
    const start = skipSpaces(line, at);
    const quoted = line[start] === '"' ? readQuoted(lines, index, start, dialect) : null;
    if (quoted === "unclosed" && !(isLast && dialect.quotes === "where-needed")) {
      return { unclosed: line.slice(start) };
    }
    if (quoted && quoted !== "unclosed") {
      cells.push(quoted.text);
      ({ index, end: at } = quoted);
    } else {
      const next = line.indexOf(dialect.delimiter, at);
      at = next === -1 ? line.length : next;
      cells.push(line.slice(start, at));
    }
  }
}

/** The cells of a line that stands alone, or none if it leaves a quote open. */
export function splitLine(line: string, delimiter: string): string[] {
  const split = splitRow([line], 0, { delimiter, quotes: "always" }, true);
  return "cells" in split ? split.cells : [];
}

/** Reads the rows from line `firstLine` on. */
export async function* readTableRows(
  source: AsyncIterable<Lines>,
  dialect: Dialect,
  firstLine: number,
): AsyncIterable<TableRow[]> {
  let pending: string[] = [];
  let line = firstLine;

  function* takeRows(isLast: boolean): Iterable<TableRow[]> {
    const rows: TableRow[] = [];
    let index = 0;
    let unclosed: string | null = null;
    while (index < pending.length && unclosed === null) {
      const split = splitRow(pending, index, dialect, isLast);
      if ("cells" in split) {
        rows.push({ line: line + index, cells: split.cells });
        index += split.lineCount;
      } else unclosed = split.unclosed;
    }
    pending = pending.slice(index);
    line += index;
    // The rows before a fault go first, since one of them may hold an earlier fault.
    yield rows;
    if (unclosed !== null && (isLast || pending.join("\n").length > MAX_ROW_LENGTH)) {
      throw new InputError(
        `Line ${line}: the quote that opens ${quote(unclosed.slice(1))} is not closed. Close it, and write a quote inside a cell as "".`,
      );
    }
  }

  for await (const { first, lines } of source) {
    pending = pending.concat(lines.slice(Math.max(0, firstLine - first)));
    yield* takeRows(false);
  }
  yield* takeRows(true);
}
