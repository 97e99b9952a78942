// CSV and TSV rows by csv-parse, with their line numbers, from files whose quoting is often loose.
import { CsvError, parse } from "csv-parse/sync";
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

const OPTIONS = { record_delimiter: "\n", relax_quotes: true, relax_column_count: true, ltrim: true };

/** A TSV cell that starts with a quote: closed, still open at the end of the text, or else just up to the next tab. */
const QUOTE_LED_CELL =
  /(?<=^|[\t\n]) *(?:"((?:[^"\n]|"")*(?:\n(?:[^"\t]|"")*)?)(?:" *(?=[\t\n])|($))|"[^\t\n]*)/g;

const inQuotes = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Quotes each TSV cell whose own quotes are only text, so that the parser keeps them. */
function protectTextQuotes(text: string, isLast: boolean): string {
  return text.replace(QUOTE_LED_CELL, (cell, inside?: string, open?: string) => {
    if (open === undefined) return /[",\t\n]/.test(inside ?? "") ? cell : inQuotes(cell.trimStart());
    return isLast ? cell.replace(/"[^\t\n]*/, inQuotes) : cell;
  });
}

/** With `relax_quotes`, spaces after a closing quote make the quotes text. */
const withoutPadding = (cell: string): string =>
  cell.endsWith(" ") ? cell.replace(/^"(.*)" +$/s, "$1") : cell;

function parseUntilFault(text: string, delimiter: string): string[][] {
  const options = { ...OPTIONS, delimiter };
  try {
    return parse(text, options);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const whole = Number(error.records);
    return whole > 0 ? parse(text, { ...options, to: whole }) : [];
  }
}

/** The records up to the first with a quote that is not closed. */
function parseRecords(text: string, delimiter: string): string[][] {
  const records = parseUntilFault(text, delimiter).map((cells) => cells.map(withoutPadding));
  // The parser ends an open quote at the next quote in the file, and so would swallow the rows between.
  const swallows = (cell: string): boolean =>
    cell.startsWith('"') && cell.includes("\n") && !text.includes(inQuotes(cell));
  const broken = records.findIndex((cells) => cells.some(swallows));
  return broken < 0 ? records : records.slice(0, broken);
}

/** The cells of a line that stands alone, or none if it leaves a quote open. */
export const splitLine = (line: string, delimiter: string): string[] =>
  parseRecords(line, delimiter)[0] ?? [];

const lineCountOf = (cells: readonly string[]): number =>
  cells.reduce((sum, cell) => sum + (cell.includes("\n") ? cell.split("\n").length - 1 : 0), 1);

function unclosedQuote(text: string, line: number, delimiter: string): InputError {
  const opened = text.slice(text.lastIndexOf(`${delimiter}"`) + 1).replace(/^[^"]*"/, "");
  return new InputError(
    `Line ${line}: the quote that opens ${quote(opened)} is not closed. Close it, and write a quote inside a cell as "".`,
  );
}

/** Reads the rows from line `firstLine` on. */
export async function* readTableRows(
  source: AsyncIterable<Lines>,
  { delimiter, quotes }: Dialect,
  firstLine: number,
): AsyncIterable<TableRow[]> {
  let pending: string[] = [];
  let line = firstLine;

  function* takeRows(isLast: boolean): Iterable<TableRow[]> {
    const text = pending.map((each) => `${each}\n`).join("");
    const start = line;
    const rows: TableRow[] = [];
    for (const cells of parseRecords(
      quotes === "always" ? text : protectTextQuotes(text, isLast),
      delimiter,
    )) {
      rows.push({ line, cells });
      line += lineCountOf(cells);
    }
    pending = pending.slice(line - start);
    // The rows before a fault go first, since one of them may hold an earlier fault.
    yield rows;
    if (pending[0] !== undefined && (isLast || pending.join("\n").length > MAX_ROW_LENGTH))
      throw unclosedQuote(pending[0], line, delimiter);
  }

  for await (const { first, lines } of source) {
    pending = pending.concat(lines.slice(Math.max(0, firstLine - first)));
    yield* takeRows(false);
  }
  yield* takeRows(true);
}
