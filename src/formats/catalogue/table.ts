// A catalogue as CSV or TSV: finds the header under any title rows, then reads the rows below it.

import { InputError, quote } from "../../model/input-error.ts";
import { isPackageName } from "../../model/package/names.ts";
import { plural } from "../../model/text/format.ts";
import { splitLines } from "../text/text-file.ts";
import type { DateOrders } from "./cell-values.ts";
import { type Dialect, readTableRows, splitLine, type TableRow } from "./delimited.ts";
import { type CatalogueRow, type Columns, findColumns, simplifyHeading, toRow } from "./row.ts";

const DELIMITERS = [",", "\t", ";", "|"];
const HEADER_WITHIN_LINES = 50;

interface Header extends TableRow {
  columns: Columns;
  dialect: Dialect;
}

const fieldCount = (header: Header): number => Object.keys(header.columns).length;

function asHeader(text: string, line: number): Header | undefined {
  const readings = DELIMITERS.map((delimiter): Header => {
    const cells = splitLine(text, delimiter);
    const quotes = delimiter === "\t" && !text.includes('"') ? "where-needed" : "always";
    return { line, cells, columns: findColumns(cells), dialect: { delimiter, quotes } };
  });
  return readings
    .filter((header) => header.columns.name !== undefined)
    .sort((a, b) => fieldCount(b) - fieldCount(a) || b.cells.length - a.cells.length)[0];
}

function startsWithName(line: string): boolean {
  const first = /^"?([^\t,;|"]*)/.exec(line)?.[1] ?? "";
  return first === first.toLowerCase() && isPackageName(first);
}

function findHeader(lines: readonly string[]): Header {
  const candidates = lines.flatMap((text, index) => asHeader(text, index + 1) ?? []);
  // A lone "package" is a title if a fuller header follows, and a package if others come before it.
  const header =
    candidates.find((candidate) => fieldCount(candidate) > 1) ??
    candidates.find(({ line }) => !lines.slice(0, line - 1).some(startsWithName));
  if (header) return header;
  const index = lines.findIndex((line) => line.trim() !== "");
  throw new InputError(
    `Line ${index + 1}: ${quote(lines[index] ?? "")} is not a header with a "name" column, and none follows. Start the file with one, such as name,version,monthly_downloads,description.`,
  );
}

function refuseRepeatedHeadings({ cells, columns, line }: Header): void {
  const simple = cells.map(simplifyHeading);
  const repeated = Object.values(columns).find((column) => simple.lastIndexOf(simple[column] ?? "") > column);
  if (repeated === undefined) return;
  throw new InputError(
    `Line ${line}: two columns are headed ${quote(cells[repeated] ?? "")}. Remove or rename one.`,
  );
}

const isBlank = (cell: string): boolean => cell.trim() === "";

/** Blank rows, comments, a sheet's totals, and the header again where two files were joined. */
function isFiller(cells: readonly string[], { cells: headings, columns }: Header): boolean {
  const column = columns.name ?? 0;
  const name = cells[column] ?? "";
  if (cells[0]?.startsWith("#") && column === 0) return true;
  if (isBlank(name)) return cells.every(isBlank);
  if (name === headings[column]) return cells.length > 1 && cells.every((cell, at) => cell === headings[at]);
  return /^(?:Grand [Tt]otal|Totals?|TOTALS?):?$/.test(name) && isBlank(cells[columns.version ?? -1] ?? "");
}

/** Spreadsheets drop empty cells from the end of a row, and add them, so only a row that cannot be that is refused. */
function checkWidth({ cells, line }: TableRow, header: Header): void {
  const width = header.cells.length;
  const isWide = cells.length > width && !cells.slice(width).every(isBlank);
  const isLone = cells.length === 1 && fieldCount(header) > 1;
  if (!isWide && !isLone) return;
  const { delimiter } = header.dialect;
  const separator = delimiter === "\t" ? "a tab" : `"${delimiter}"`;
  const fix = isWide
    ? `Put a cell that holds ${separator} in double quotes.`
    : `Separate the cells with ${separator}.`;
  throw new InputError(
    `Line ${line}: ${quote(cells.join(delimiter))} has ${plural(cells.length, "cell")}, but the header has ${width}. ${fix}`,
  );
}

/** `head` is the start of `text`. */
export async function* readTable(head: string, text: AsyncIterable<string>): AsyncIterable<CatalogueRow[]> {
  const header = findHeader(head.split("\n", HEADER_WITHIN_LINES));
  refuseRepeatedHeadings(header);
  const dates: DateOrders = new Set();
  for await (const rows of readTableRows(splitLines(text), header.dialect, header.line + 1)) {
    yield rows
      .filter((row) => !isFiller(row.cells, header))
      .map((row) => {
        checkWidth(row, header);
        return toRow(row.cells, header.columns, row.line, dates);
      });
  }
}
