// A catalogue as JSON: one row a line, an array of rows, or an object keyed by name.
import { InputError } from "../../model/input-error.ts";
import { isObject, type JsonObject, parseJson, show, tryParseObject } from "../text/json.ts";
import { splitLines } from "../text/text-file.ts";
import { type DateOrders, parseCount } from "./cell-values.ts";
import { type Member, splitMembers } from "./json-members.ts";
import { type CatalogueRow, type Columns, findColumns, toRow } from "./row.ts";

type ReadRow = (value: unknown, line: number) => CatalogueRow;

const NAME_AND_MONTH: Columns = { name: 0, month: 1 };
const MAX_REMEMBERED_SHAPES = 256;

/** The registry's search gives `downloads: { weekly, monthly }`, and this program's API `{ week, month }`. */
function flatten(row: JsonObject): JsonObject {
  const { downloads } = row;
  return isObject(downloads) ? { ...downloads, ...row, downloads: null } : row;
}

/** Rows come in few shapes, so the keys of each shape are matched to fields once. */
function rowReader(): ReadRow {
  const shapes = new Map<string, Columns>();
  const dates: DateOrders = new Set();
  return (value, line) => {
    if (typeof value === "string") return toRow([value], NAME_AND_MONTH, line);
    if (!isObject(value)) {
      throw new InputError(
        `Line ${line}: the row is ${show(value)}. Write an object such as {"name": "left-pad"}.`,
      );
    }
    const row = flatten(value);
    const keys = Object.keys(row);
    const shape = keys.join("\n");
    const columns = shapes.get(shape) ?? findColumns(keys);
    if (shapes.size < MAX_REMEMBERED_SHAPES) shapes.set(shape, columns);
    return toRow(Object.values(row), columns, line, dates);
  };
}

/** An object keyed by name can hold a package called "name" too, but gives it a count. */
function isJsonLines(head: string): boolean {
  const [first = "", second = ""] = head.trimStart().split(/\n\s*/, 2);
  if (!first.startsWith("{")) return false;
  if (second.startsWith("{")) return true;
  const row = tryParseObject(first) ?? {};
  const name = Object.values(row)[findColumns(Object.keys(row)).name ?? -1];
  return typeof name === "string" && parseCount(name) === null;
}

function readEntry({ text, line }: Member, readRow: ReadRow): CatalogueRow {
  const [name, value] = parseEntry(text, line);
  return isObject(value) ? readRow({ ...value, name }, line) : toRow([name, value], NAME_AND_MONTH, line);
}

/** Parsed as a pair where it can be: an object for each of millions of different keys is several times slower. */
function parseEntry(text: string, line: number): [name: string, value: unknown] {
  const plain = /^"([^"\\]*)"\s*:\s*(0|[1-9]\d*)$/.exec(text);
  if (plain) return [plain[1] ?? "", Number(plain[2])];
  return Object.entries(parseJson(`{${text}}`, line) as JsonObject)[0] ?? ["", null];
}

/** `head` is the start of `text`, which opens with a bracket. */
export async function* readJson(head: string, text: AsyncIterable<string>): AsyncIterable<CatalogueRow[]> {
  const readRow = rowReader();
  const parseRow = (json: string, line: number): CatalogueRow => readRow(parseJson(json, line), line);
  if (isJsonLines(head)) {
    for await (const { first, lines } of splitLines(text)) {
      yield lines.flatMap((json, index) => (json.trim() ? parseRow(json, first + index) : []));
    }
    return;
  }
  const isArray = head.trimStart().startsWith("[");
  for await (const members of splitMembers(text)) {
    yield members.map((member) =>
      isArray ? parseRow(member.text, member.line) : readEntry(member, readRow),
    );
  }
}
