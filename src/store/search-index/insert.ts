// Inserts index rows with statements written as text: over a catalogue, the query builder would take longer than the database.
import { CompiledQuery } from "kysely";
import { inBatches } from "../../model/paging.ts";
import type { Database, Sql } from "../database.ts";
import type { PackageRow } from "./rows.ts";

const ROWS_IN_A_STATEMENT = 100;

type Values = PackageRow[keyof PackageRow][];

/** Binding a value costs more than storing it, so a null or a number that many rows share goes into the text. */
const isShared = (rows: readonly Values[], column: number): boolean =>
  rows.length > ROWS_IN_A_STATEMENT &&
  typeof rows[0]?.[column] !== "string" &&
  rows.every((row) => row[column] === rows[0]?.[column]);

/** The rows come from `toRow`, and so have their columns in one order. */
export async function insertRows(
  { dialect }: Database,
  sql: Sql,
  given: readonly PackageRow[],
): Promise<void> {
  const names = Object.keys(given[0] ?? {});
  const rows = given.map((row): Values => Object.values(row));
  const [first = []] = rows;
  const bound = [...names.keys()].filter((column) => !isShared(rows, column));
  const numbers = [...names.keys()].filter((column) => !bound.includes(column) && first[column] !== null);
  const columns = [...bound, ...numbers].map((column) => names[column]);
  const rest = numbers.map((column) => `,${first[column]}`).join("");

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
