// The embedded store: one file, with one connection to read and one to write.
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";
import { type SqlBool, sql } from "kysely";
import { type Database, StoreError } from "../database.ts";
import { refuseNewerFormat } from "../migrate.ts";
import { sqlOn, whenUnlocked } from "./driver.ts";
import { explainSqlite } from "./errors.ts";
import { sqliteWords } from "./words.ts";

/** Looks before anything is written, so that a file that is refused stays as it was. */
function inspect(handle: DatabaseSyncInstance): void {
  const tables = handle.prepare("select name from sqlite_schema").all() as { name: string }[];
  if (tables.some(({ name }) => name === "store_format")) {
    refuseNewerFormat(handle.prepare("select version from store_format").get()?.version ?? 0);
  } else if (tables.length > 0)
    throw new StoreError("The file is another program's database. It was not changed.");
}

async function openWriter(path: string): Promise<DatabaseSyncInstance> {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new StoreError(`The store's folder cannot be made (${(error as NodeJS.ErrnoException).code}).`);
  }
  const handle = await whenUnlocked(() => new DatabaseSync(path));
  try {
    await whenUnlocked(() => inspect(handle));
    await whenUnlocked(() => handle.exec("pragma journal_mode = wal; pragma synchronous = normal"));
    handle.exec("pragma journal_size_limit = 33554432");
    return handle;
  } catch (error) {
    handle.close();
    throw error;
  }
}

export async function openSqlite(path: string): Promise<Database> {
  const writer = await openWriter(path);
  const reader = new DatabaseSync(path, { readOnly: true });
  const writing = sqlOn(writer);
  const dataVersion = reader.prepare("pragma data_version");
  let lastWrite: Promise<unknown> = Promise.resolve();
  let unknownRevision = 0;
  return {
    dialect: "sqlite",
    read: sqlOn(reader),
    words: sqliteWords,
    write(work) {
      const result = lastWrite.then(() => writing.transaction().execute(work));
      lastWrite = result.catch(() => {});
      return result;
    },
    revision() {
      try {
        return dataVersion.get().data_version;
      } catch (error) {
        if (explainSqlite(error) instanceof StoreError) return --unknownRevision;
        throw error;
      }
    },
    isIn: (column, values) =>
      sql<SqlBool>`${sql.ref(column)} in (select value from json_each(${JSON.stringify(values)}))`,
    async close() {
      await lastWrite;
      reader.close();
      writer.close();
    },
  };
}
