// The store's rows, out of either database and into either.

import { sql } from "kysely";
import type { PackageName } from "../../model/package/names.ts";
import type { Database, Sql } from "../database.ts";
import { TARBALL_KIND } from "../documents/tarballs.ts";
import type { Schema } from "../schema.ts";
import { type PackageRow, toEntry } from "../search-index/rows.ts";
import { changeEntries, type EntryChange } from "../search-index/writer.ts";

export type TableName = Exclude<keyof Schema, "store_format" | "rate_slots" | "sessions" | "term_counts">;
export type Row = Record<string, unknown>;

export interface Rows {
  table: TableName;
  rows: Row[];
}

/** Each table's primary key. The search words and their counts are left out, since each database builds its own. */
const KEYS: { [Table in TableName]: (keyof Schema[Table] & string)[] } = {
  packages: ["id"],
  relations: ["kind", "target", "name"],
  documents: ["subject", "kind", "key"],
  origins: ["subject"],
  views: ["subject"],
  snapshots: ["kind", "subject", "day"],
  watches: ["subject"],
  projects: ["project"],
  project_packages: ["package", "project", "version"],
  snoozes: ["name", "kind"],
  alerts: ["key"],
  logged_downloads: ["name", "day", "version"],
  log_lines: ["id"],
  posts: ["key", "destination"],
  claims: ["key"],
  state: ["key"],
};

export const TABLES = Object.keys(KEYS) as TableName[];

/** A server writes these by merely starting. */
const HOUSEKEEPING: TableName[] = ["claims", "state"];

/** Rows with a body can be large. */
export const batchSizeOf = (table: TableName): number =>
  table === "documents" || table === "snapshots" || table === "projects" ? 50 : 1000;

async function* readTable(db: Sql, table: TableName): AsyncIterable<Row[]> {
  const key = sql.join(KEYS[table].map((column) => sql.ref(column)));
  for (let last: Row | undefined; ; ) {
    const after = last
      ? sql`(${key}) > (${sql.join(KEYS[table].map((column) => last?.[column]))})`
      : sql`true`;
    // Tarballs are most of a store, and are downloaded again when they are needed.
    const kept = table === "documents" ? sql`kind <> ${TARBALL_KIND}` : sql`true`;
    const query = sql<Row>`select * from ${sql.table(table)} where ${after} and ${kept} order by ${key} limit ${batchSizeOf(table)}`;
    const { rows } = await query.execute(db);
    if (rows.length === 0) return;
    last = rows.at(-1);
    yield rows;
  }
}

export async function* readTables(db: Sql): AsyncIterable<Rows> {
  for (const table of TABLES) {
    for await (const rows of readTable(db, table)) yield { table, rows };
  }
}

export async function holdsData(db: Sql): Promise<boolean> {
  for (const table of TABLES.filter((name) => !HOUSEKEEPING.includes(name))) {
    if ((await sql`select 1 from ${sql.table(table)} limit 1`.execute(db)).rows.length > 0) return true;
  }
  return false;
}

const eachEntry = (rows: Row[], change: (row: PackageRow) => EntryChange): Map<PackageName, EntryChange> =>
  new Map(rows.map((row) => [row.name as PackageName, change(row as PackageRow)]));

/** Call these inside a write that holds INDEX_LOCK. Packages go through the index, which keeps their words. */
export async function emptyTables(db: Database, writer: Sql): Promise<void> {
  for await (const rows of readTable(writer, "packages")) {
    await changeEntries(
      db,
      writer,
      eachEntry(rows, () => () => null),
    );
  }
  for (const table of TABLES) await writer.deleteFrom(table).execute();
}

export async function insertRows(db: Database, writer: Sql, { table, rows }: Rows): Promise<void> {
  if (table === "packages")
    return changeEntries(
      db,
      writer,
      eachEntry(rows, (row) => () => toEntry(row)),
    );
  await writer
    .insertInto(table)
    .values(rows as never)
    .execute();
}
