// One row of a catalogue: which headings name its fields, and what each field may hold.
import { stripVTControlCharacters } from "node:util";
import { InputError } from "../../model/input-error.ts";
import { isPackageName, type PackageName } from "../../model/package/names.ts";
import { isObject, show } from "../text/json.ts";
import { type DateOrders, parseCount, parseInstant } from "./cell-values.ts";

export interface CatalogueRow {
  name: PackageName;
  version: string | null;
  description: string | null;
  /** Downloads in a month. */
  month: number | null;
  /** Downloads in a week. */
  week: number | null;
  keywords: string[];
  license: string | null;
  /** An ISO instant. */
  published: string | null;
}

export type Field = keyof CatalogueRow;

/** Where each field stands among a row's values. */
export type Columns = Partial<Record<Field, number>>;

const periodHeadings = (period: string, days: number): string[] =>
  [
    `${period}ly`,
    period,
    `last${period}`,
    `per${period}`,
    `${days}d`,
    `${days}days`,
    `last${days}days`,
  ].flatMap((words) => [`${words}downloads`, `downloads${words}`, words]);

/** Where two headings name one field, the earlier in its list wins. */
const HEADINGS: readonly [Field, readonly string[]][] = [
  ["name", ["packagename", "name", "package", "npmpackage", "pkg", "module"]],
  ["version", ["version", "latestversion", "latest"]],
  ["description", ["description", "desc", "summary"]],
  ["month", [...periodHeadings("month", 30), "downloads", "downloadcount"]],
  ["week", periodHeadings("week", 7)],
  ["keywords", ["keywords", "keyword", "tags"]],
  ["license", ["license", "licence", "licenses", "licences"]],
  [
    "published",
    ["published", "publishedat", "publishdate", "lastpublished", "lastpublish", "released", "date"],
  ],
];

export const simplifyHeading = (heading: string): string => heading.toLowerCase().replace(/[^a-z0-9]/g, "");

export function findColumns(headings: readonly string[]): Columns {
  const simple = headings.map(simplifyHeading);
  const columns: Columns = {};
  for (const [field, aliases] of HEADINGS) {
    const alias = aliases.find((candidate) => simple.includes(candidate));
    if (alias) columns[field] = simple.indexOf(alias);
  }
  return columns;
}

/** A value that its field cannot hold. `toRow` adds the line. */
class InvalidCell extends Error {
  constructor(label: string, value: unknown, fix: string) {
    super(`${label} is ${show(value)}. ${fix}`);
  }
}

const NO_VALUE = /^(?:[-–—]|#?n\/?a|nan|null|none|\\N)$/i;

function readText(value: unknown, label: string): string | null {
  if (value === undefined || value === null) return null;
  if (typeof value === "object") throw new InvalidCell(label, value, "Write it as plain text.");
  const text = String(value);
  const plain = /\p{Cc}/u.test(text) ? stripVTControlCharacters(text).replace(/\p{Cc}+/gu, " ") : text;
  return plain.trim() || null;
}

/** Reads a field that is not prose, so that `n/a` and the like mean that there is no value. */
function readParsed<T>(
  value: unknown,
  label: string,
  parse: (text: string) => T | null,
  fix: string,
): T | null {
  const text = readText(value, label);
  if (text === null) return null;
  const parsed = parse(text);
  if (parsed === null && !NO_VALUE.test(text)) throw new InvalidCell(label, value, fix);
  return parsed;
}

function readName(value: unknown): PackageName {
  if (isPackageName(value)) return value;
  // Exports put an apostrophe before @, so that a spreadsheet does not take the cell for a formula.
  const name = readText(value, "the name")?.replace(/^'@/, "@");
  if (isPackageName(name)) return name;
  if (!name) throw new InvalidCell("the name", "", "Give the package's name, or remove the row.");
  throw new InvalidCell("the name", name, "Write a package name, such as left-pad or @scope/name.");
}

function readCount(value: unknown, label: string): number | null {
  const fix = "Write a whole number from 0 up, or leave it empty.";
  if (typeof value !== "number") return readParsed(value, label, parseCount, fix);
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new InvalidCell(label, value, fix);
}

const parseVersion = (text: string): string | null =>
  /^v?(\d+\.\d+\.\d[\w.+-]{0,200})$/.exec(text)?.[1] ?? null;

function readKeywords(value: unknown): string[] {
  if (value === undefined) return [];
  const text = Array.isArray(value) ? null : readText(value, "the keyword list");
  // Data frames write a list into a cell as ["a", "b"] or ['a', 'b'].
  const cell = text?.startsWith("[") ? text.replace(/[[\]"']/g, "") : text;
  const words: unknown[] = Array.isArray(value) ? value : (cell?.split(/[,;|]/) ?? []);
  return [...new Set(words.flatMap((word) => readText(word, "a keyword") ?? []))];
}

/** Old manifests give a licence as `{ type }`, or a list of alternatives. */
function readLicense(value: unknown): string | null {
  const readOne = (one: unknown): string | null => readText(isObject(one) ? one.type : one, "the licence");
  return Array.isArray(value)
    ? value.flatMap((one) => readOne(one) ?? []).join(" OR ") || null
    : readOne(value);
}

export function toRow(
  values: readonly unknown[],
  columns: Columns,
  line: number,
  dates?: DateOrders,
): CatalogueRow {
  const at = (column: number | undefined): unknown => (column === undefined ? undefined : values[column]);
  try {
    return {
      name: readName(at(columns.name)),
      version: readParsed(
        at(columns.version),
        "the version",
        parseVersion,
        "Write it like 1.2.3, or leave it empty.",
      ),
      description: readText(at(columns.description), "the description"),
      month: readCount(at(columns.month), "the monthly download count"),
      week: readCount(at(columns.week), "the weekly download count"),
      keywords: readKeywords(at(columns.keywords)),
      license: readLicense(at(columns.license)),
      published: readParsed(
        at(columns.published),
        "the publish date",
        (text) => parseInstant(text, dates),
        "Write it as YYYY-MM-DD, which reads only one way.",
      ),
    };
  } catch (error) {
    throw error instanceof InvalidCell ? new InputError(`Line ${line}: ${error.message}`) : error;
  }
}
