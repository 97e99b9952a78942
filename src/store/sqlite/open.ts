// The embedded store: one file, with one connection to read and one to write.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { DatabaseSyncInstance } from "@photostructure/sqlite";
import { type SqlBool, sql } from "kysely";
import { createChangeLog } from "../change-log.ts";
import { type Connection, type Sql, StoreError } from "../database.ts";
import { createKeyedMutex } from "../keyed-mutex.ts";
import { type Condition, sqlOn, whenUnlocked } from "./driver.ts";
import { DAMAGED, explainSqlite } from "./errors.ts";
import { openFile } from "./file.ts";
import { documentFinder } from "./find-documents.ts";
import { sqliteWords } from "./words.ts";
import { checkpoint } from "./write-ahead-log.ts";

/** One keystroke reads index pages all over the file, more than SQLite's own 2 MB hold. It fills only as pages are read. */
const READ_CACHE_KIB = 24_000;

const USED_BYTES = sql<{ bytes: number }>`select (page_count - freelist_count) * page_size as bytes
  from pragma_page_count, pragma_freelist_count, pragma_page_size`;

/** A few megabytes at a time, so that pages are served in between. False once there is nothing more to free. */
function freeSomePages(handle: DatabaseSyncInstance): boolean {
  const free = (): number => handle.prepare("pragma freelist_count").get().freelist_count;
  const before = free();
  handle.exec("pragma incremental_vacuum(1000)");
  return free() > 0 && free() < before;
}

/** `data_version` moves only with another connection's commit. It does not say what was written. */
function othersWrites(writer: DatabaseSyncInstance): () => boolean {
  const dataVersion = writer.prepare("pragma data_version");
  let seen: number | undefined;
  return () => {
    const before = seen;
    try {
      seen = dataVersion.get().data_version;
      return seen !== before;
    } catch (error) {
      if (explainSqlite(error) instanceof StoreError) return true;
      throw error;
    }
  };
}

export async function openSqlite(path: string): Promise<Connection> {
  const { writer, openReader } = await openFile(path);
  const condition: Condition = { closing: false, damaged: false };
  const reader = await whenUnlocked(openReader);
  await whenUnlocked(() => reader.exec(`pragma cache_size = -${READ_CACHE_KIB}`));
  const read = sqlOn(reader, condition);
  const writing = sqlOn(writer, condition);
  const changes = createChangeLog(othersWrites(writer));
  const mutex = createKeyedMutex();

  const write = <T>(work: (sql: Sql) => Promise<T>): Promise<T> =>
    mutex.run("file", () => {
      // Writing to a damaged file can spread the damage to what could still be saved.
      if (condition.damaged) throw new StoreError(DAMAGED);
      return writing.transaction().execute(work);
    });

  return {
    dialect: "sqlite",
    read,
    nestedRead: read,
    findDocuments: documentFinder(reader, condition),
    words: sqliteWords,
    changes,
    write: (work, { subjects }) => write(work).finally(() => changes.record(subjects)),
    isDamaged: () => condition.damaged,
    async snapshot(work) {
      const handle = await whenUnlocked(openReader);
      try {
        handle.exec("begin");
        return await work(sqlOn(handle, condition));
      } finally {
        if (handle.isTransaction) handle.exec("rollback");
        handle.close();
      }
    },
    bytesOver: async (cap) => Math.max(0, ((await USED_BYTES.execute(read)).rows[0]?.bytes ?? 0) - cap),
    async shrink() {
      for (let more = true; more; await nextTurn())
        more = await write(() => whenUnlocked(() => freeSomePages(writer)));
      await sql`pragma wal_checkpoint(passive)`.execute(writing).catch(() => {});
    },
    isIn: (column, values) =>
      sql<SqlBool>`${sql.ref(column)} in (select value from json_each(${JSON.stringify(values)}))`,
    async close() {
      condition.closing = true;
      await mutex.idle();
      reader.close();
      // The driver's `close` leaves this to the garbage collector, and a copy of the file alone would lack recent writes.
      if (!condition.damaged) checkpoint(writer, path);
      writer.close();
    },
  };
}
