// Brings a store up to this release's format, in one transaction.

import { sql } from "kysely";
import { type Connection, type Sql, StoreError } from "./database.ts";
import { firstTables } from "./migrations/001-first-tables.ts";
import { format2 } from "./migrations/002/format-2.ts";
import type { Migration } from "./migrations/migration.ts";
import type { Origins } from "./origins.ts";

/** Append only: a store's format is the number of these that it has had. */
const MIGRATIONS: Migration[] = [firstTables, format2];

export const STORE_FORMAT = MIGRATIONS.length;

export function refuseNewerFormat(format: number): void {
  if (format <= STORE_FORMAT) return;
  throw new StoreError(
    `The store has format ${format}, from a newer release; this one reads up to ${STORE_FORMAT}. Upgrade pkgstats. The store was not changed.`,
  );
}

async function formatOf(db: Sql, dialect: Connection["dialect"]): Promise<number> {
  const table =
    dialect === "sqlite"
      ? sql`select 1 from sqlite_schema where name = 'store_format'`
      : sql`select 1 from pg_tables where tablename = 'store_format' and schemaname = current_schema()`;
  if ((await table.execute(db)).rows.length === 0) return 0;
  const format = (await db.selectFrom("store_format").select("version").executeTakeFirst())?.version ?? 0;
  refuseNewerFormat(format);
  return format;
}

export async function migrate({ read, write, dialect }: Connection, origins: Origins): Promise<void> {
  if ((await formatOf(read, dialect)) === STORE_FORMAT) return;
  await write(
    async (db) => {
      // Another process may have migrated while this one waited for its turn.
      const format = await formatOf(db, dialect);
      await sql`create table if not exists store_format (version integer not null)`.execute(db);
      for (const migration of MIGRATIONS.slice(format)) await migration(db, { dialect, origins });
      await db.deleteFrom("store_format").execute();
      await db.insertInto("store_format").values({ version: STORE_FORMAT }).execute();
    },
    { lock: "migrate", subjects: null },
  );
}
