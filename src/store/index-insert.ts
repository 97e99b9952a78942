// Inserts index rows with statements written as text: over a catalogue, the query builder would take longer than the database.
import { CompiledQuery } from "kysely";
import { inBatches } from "../model/paging.ts";
import type { Database, Sql } from "./database.ts";
import type { PackageRow } from "./index-rows.ts";

const ROWS_IN_A_STATEMENT = 100;

type Column = keyof PackageRow;

/** Binding a value costs more than storing it, so a null or a number that many rows share goes into the text. */
function sharedValues(rows: readonly PackageRow[], columns: readonly Column[]): Map<Column, number | null> {
  const shared = new Map<Column, number | null>();
  if (rows.length <= ROWS_IN_A_STATEMENT) return shared;
  for (const column of columns) {
    const value = rows[0]?.[column] ?? null;
    if (typeof value !== "string" && rows.every((row) => row[column] === value)) shared.set(column, value);
  }
  return shared;
}

export async function insertRows(
  { dialect }: Database,
  sql: Sql,
  rows: readonly PackageRow[],
): Promise<void> {
  const all = Object.keys(rows[0] ?? {}) as Column[];
  const shared = sharedValues(rows, all);
  const bound = all.filter((column) => !shared.has(column));
  const numbers = [...shared].filter(([, value]) => value !== null);
  const columns = [...bound, ...numbers.map(([column]) => column)];
  const rest = numbers.map(([, value]) => `,${value}`).join("");

  function statementFor(rowCount: number): string {
    let place = 0;
    const parameter = (): string => (dialect === "sqlite" ? "?" : `$${++place}`);
    const values = Array.from({ length: rowCount }, () => `(${bound.map(parameter)}${rest})`);
    // A failure ends the whole transaction, so SQLite need not keep a journal to undo this one statement.
    return `insert ${dialect === "sqlite" ? "or fail" : ""} into packages (${columns}) values ${values}`;
  }

  const statements: string[] = [];
  for (const batch of inBatches(rows, ROWS_IN_A_STATEMENT)) {
    const statement = statements[batch.length] ?? statementFor(batch.length);
    statements[batch.length] = statement;
    const values: unknown[] = [];
    for (const row of batch) for (const column of bound) values.push(row[column]);
    await sql.executeQuery(CompiledQuery.raw(statement, values));
  }
}
