// The shared store, for any number of replicas.
import { type SqlBool, sql } from "kysely";
import type { Connection, Sql, WriteOptions } from "../database.ts";
import { createKeyedMutex } from "../keyed-mutex.ts";
import { findDocuments } from "./find-documents.ts";
import { listenForWrites } from "./notifications.ts";
import { createSharedPacer } from "./pacer.ts";
import { openPool, withExplicitSslMode } from "./pool.ts";
import { bytesOver } from "./size.ts";
import { postgresWords } from "./words.ts";

// A network that drops packets gives no error. Writes have no such limit, as one may be a whole import.
const LONGEST_READ_MS = 15_000;

export async function openPostgres(address: string): Promise<Connection> {
  const config = {
    connectionString: withExplicitSslMode(address),
    connectionTimeoutMillis: 5000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    application_name: "pkgstats",
  };
  // Apart, so that writers which wait for a lock never leave a page without a connection.
  const read = openPool({ ...config, max: 8, query_timeout: LONGEST_READ_MS });
  const nestedRead = openPool({ ...config, max: 1, query_timeout: LONGEST_READ_MS });
  const writer = openPool({ ...config, max: 6 });
  const notifications = listenForWrites(config);
  const mutex = createKeyedMutex();

  const transact = <T>(work: (sql: Sql) => Promise<T>, { lock, subjects }: WriteOptions): Promise<T> =>
    writer
      .transaction()
      .execute(async (transaction) => {
        if (lock) await sql`select pg_advisory_xact_lock(hashtextextended(${lock}, 0))`.execute(transaction);
        const result = await work(transaction);
        await notifications.announce(transaction, subjects);
        return result;
      })
      .finally(() => notifications.changes.record(subjects));

  return {
    dialect: "postgres",
    read,
    nestedRead,
    findDocuments: (keys) => findDocuments(read, keys),
    words: postgresWords,
    pacer: createSharedPacer(read),
    openJobQueues: async (queues) => (await import("./boss.ts")).openBoss(address, queues),
    changes: notifications.changes,
    write: (work, options) =>
      options.lock ? mutex.run(options.lock, () => transact(work, options)) : transact(work, options),
    snapshot: (work) =>
      writer.transaction().setIsolationLevel("repeatable read").setAccessMode("read only").execute(work),
    bytesOver: (cap) => bytesOver(writer, cap),
    shrink: async () => {},
    isIn: (column, values) => sql<SqlBool>`${sql.ref(column)} = any(${values}::text[])`,
    async close() {
      await Promise.all([notifications.close(), read.destroy(), nestedRead.destroy(), writer.destroy()]);
    },
  };
}
