// The order of a model's features.
import { describe, expectNames, refuse } from "./expect.ts";

export const MAX_COLUMNS = 2 ** 24;

export interface Columns {
  count: number;
  nameOf(column: number): string;
  /** False when nothing gave an order, and features stand as the trees first use them. */
  ordered: boolean;
}

export function namedColumns(names: string[], ordered = true): Columns {
  return { count: names.length, nameOf: (column) => names[column] as string, ordered };
}

/** `f0`, `f1`…, without a list of names: hashed features run to millions. */
export function numberedColumns(count: number): Columns {
  return { count, nameOf: (column) => `f${column}`, ordered: true };
}

interface Arrangement {
  columns: Columns;
  inputColumns: number[];
}

/** A dump has no column order. It comes from the option, else from names like `f7`, else from the index. */
export function arrangeColumns(inputs: string[], option: unknown, indexedNames?: string[]): Arrangement {
  if (option != null) return arrangeAs(expectNames(option, "the option features"), inputs, true);
  const known = [...new Set([...(indexedNames ?? []), ...inputs])];
  if (!known.every(isNumbered)) return arrangeAs(known, inputs, known.length === indexedNames?.length);
  const last = known.reduce((most, name) => Math.max(most, numberOf(name)), -1);
  return { columns: numberedColumns(last + 1), inputColumns: inputs.map(numberOf) };
}

function arrangeAs(names: string[], inputs: string[], ordered: boolean): Arrangement {
  const columnOf = new Map(names.map((name, column) => [name, column]));
  const inputColumns = inputs.map(
    (name) =>
      columnOf.get(name) ?? refuse("the option features", `lacks ${describe(name)}, which a tree uses`),
  );
  return { columns: namedColumns(names, ordered), inputColumns };
}

function isNumbered(name: string): boolean {
  return /^f(0|[1-9]\d*)$/.test(name) && numberOf(name) < MAX_COLUMNS;
}

function numberOf(name: string): number {
  return Number(name.slice(1));
}
