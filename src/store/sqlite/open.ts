// The embedded store: one file, with one connection to read and one to write.
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";
import { type SqlBool, sql } from "kysely";
import { type Database, type Sql, StoreError } from "../database.ts";
import { refuseNewerFormat } from "../migrate.ts";
import { sqlOn, whenUnlocked } from "./driver.ts";
import { explainSqlite } from "./errors.ts";
import { sqliteWords } from "./words.ts";

// Writes pile up, each holding its data, while another process has the lock.
const MOST_WAITING_WRITES = 5000;

const USED_BYTES = sql<{ bytes: number }>`select (page_count - freelist_count) * page_size as bytes
  from pragma_page_count, pragma_freelist_count, pragma_page_size`;

/** A few megabytes at a time, so that pages are served in between. False once there is nothing more to free. */
function freeSomePages(handle: DatabaseSyncInstance): boolean {
  const free = (): number => handle.prepare("pragma freelist_count").get().freelist_count;
  const before = free();
  handle.exec("pragma incremental_vacuum(1000)");
  return free() > 0 && free() < before;
}

/** Looks before anything is written, so that a file that is refused stays as it was. */
function inspect(handle: DatabaseSyncInstance): void {
  const tables = handle.prepare("select name from sqlite_schema").all() as { name: string }[];
  if (tables.some(({ name }) => name === "store_format")) {
    refuseNewerFormat(handle.prepare("select version from store_format").get()?.version ?? 0);
  } else if (tables.length > 0) {
    throw new StoreError("The file is another program's database. It was not changed.");
  } else handle.exec("pragma auto_vacuum = incremental");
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
  const read = sqlOn(reader);
  const writing = sqlOn(writer);
  const dataVersion = reader.prepare("pragma data_version");
  let lastWrite: Promise<unknown> = Promise.resolve();
  let waitingWrites = 0;
  let unknownRevision = 0;

  async function write<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    if (waitingWrites >= MOST_WAITING_WRITES) throw new StoreError("The store has too many writes waiting.");
    waitingWrites++;
    const result = lastWrite.then(() => writing.transaction().execute(work));
    lastWrite = result.catch(() => {}).then(() => waitingWrites--);
    return result;
  }

  return {
    dialect: "sqlite",
    read,
    words: sqliteWords,
    write,
    async snapshot(work) {
      const handle = await whenUnlocked(() => new DatabaseSync(path, { readOnly: true }));
      try {
        handle.exec("begin");
        return await work(sqlOn(handle));
      } finally {
        handle.close();
      }
    },
    bytesOver: async (cap) => Math.max(0, ((await USED_BYTES.execute(read)).rows[0]?.bytes ?? 0) - cap),
    async shrink() {
      for (let more = true; more; await nextTurn())
        more = await write(() => whenUnlocked(() => freeSomePages(writer)));
      await sql`pragma wal_checkpoint(passive)`.execute(writing).catch(() => {});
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
