import { sql } from "kysely";
import type { Database, Sql } from "../database.ts";

export type Migration = (db: Sql, store: Pick<Database, "dialect" | "origins">) => Promise<void>;

export const COLUMN_TYPES = {
  sqlite: { id: "integer primary key", text: "text", blob: "blob", keyed: "without rowid" },
  postgres: { id: "bigint primary key", text: 'text collate "C"', blob: "bytea", keyed: "" },
};

export async function runStatements(db: Sql, statements: readonly string[]): Promise<void> {
  for (const statement of statements) await sql.raw(statement).execute(db);
}
