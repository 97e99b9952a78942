// Writes rows into the slots that the trees read (model/forest.ts explains the two slots of an input).
import { describe, isRecord } from "../model/expect.ts";
import { SLOTS_PER_INPUT } from "../model/forest.ts";
import { parseNumber } from "../read/number.ts";

/**
 * Numbers by feature name. An absent key, `undefined`, `null` or NaN is missing; zero is a value.
 * Any object will do, so a row may be typed by an interface and carry fields that are not features.
 */
export type Row = object;

function writeValue(cells: Float32Array, rowStart: number, input: number, value: number): void {
  const slot = rowStart + input * SLOTS_PER_INPUT;
  cells[slot] = value;
  cells[slot + 1] = Number.isNaN(value) ? Infinity : value;
}

/** Writes the row that starts at `start` in `values`, where input `i` is `columns[i]` further on. */
export function writeDenseRow(
  cells: Float32Array,
  rowStart: number,
  values: Float32Array,
  start: number,
  columns: Int32Array,
): void {
  for (let input = 0; input < columns.length; input++) {
    writeValue(cells, rowStart, input, values[start + (columns[input] as number)] as number);
  }
}

/** `index` is the row's place in an array, for a refusal to name. */
export function writeObjectRow(
  cells: Float32Array,
  rowStart: number,
  row: unknown,
  inputs: string[],
  index?: number,
): void {
  // A Map or a typed array has no such keys, and would score as if every value were missing.
  if (!isRecord(row) || Symbol.iterator in row) {
    const found = isRecord(row) ? "a collection" : describe(row);
    throw new TypeError(`${nameRow(index)} must be an object of values by feature name, but is ${found}.`);
  }
  for (let input = 0; input < inputs.length; input++) {
    const name = inputs[input] as string;
    // Rows that lack different keys have different shapes, which makes `row[name]` the slower way.
    const value = Reflect.get(row, name) ?? Number.NaN;
    writeValue(cells, rowStart, input, typeof value === "number" ? value : coerce(value, row, name, index));
  }
}

function coerce(value: unknown, row: object, name: string, index?: number): number {
  if (typeof value === "boolean" || typeof value === "bigint") return Number(value);
  const parsed = typeof value === "string" ? parseNumber(value.trim()) : undefined;
  if (parsed !== undefined) return parsed;
  // A feature named `constructor` is still missing from `{}`.
  if (name in Object.prototype && !Object.hasOwn(row, name)) return Number.NaN;
  throw new TypeError(
    `${nameRow(index)} has ${describe(value)} for ${describe(name)}. Give a number, or null if missing.`,
  );
}

function nameRow(index?: number): string {
  return index === undefined ? "The row" : `The row at index ${index}`;
}
