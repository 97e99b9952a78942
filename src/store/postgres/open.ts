// The shared store, for any number of replicas.
import { type SqlBool, sql } from "kysely";
import type { Database, Sql } from "../database.ts";
import { createKeyedMutex } from "../keyed-mutex.ts";
import { findDocuments } from "./find-documents.ts";
import { createSharedPacer } from "./pacer.ts";
import { openPool } from "./pool.ts";
import { CHANNEL, watchRevisions } from "./revisions.ts";
import { bytesOver } from "./size.ts";
import { postgresWords } from "./words.ts";

// A network that drops packets gives no error. Writes have no such limit, as one may be a whole import.
const LONGEST_READ_MS = 15_000;

export async function openPostgres(connectionString: string): Promise<Database> {
  const config = {
    connectionString,
    connectionTimeoutMillis: 5000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    application_name: "pkgstats",
  };
  // Apart, so that writers which wait for a lock never leave a page without a connection.
  const read = openPool({ ...config, max: 8, query_timeout: LONGEST_READ_MS });
  const writer = openPool({ ...config, max: 6 });
  const revisions = watchRevisions(config);
  const mutex = createKeyedMutex();

  const transact = <T>(work: (sql: Sql) => Promise<T>, lock?: string): Promise<T> =>
    writer
      .transaction()
      .execute(async (transaction) => {
        if (lock) await sql`select pg_advisory_xact_lock(hashtextextended(${lock}, 0))`.execute(transaction);
        const result = await work(transaction);
        await sql.raw(`notify ${CHANNEL}`).execute(transaction);
        return result;
      })
      .finally(revisions.bump);

  return {
    dialect: "postgres",
    read,
    findDocuments: (keys) => findDocuments(read, keys),
    words: postgresWords,
    pacer: createSharedPacer(read),
    revision: revisions.current,
    write: (work, lock) => (lock ? mutex.run(lock, () => transact(work, lock)) : transact(work)),
    snapshot: (work) =>
      writer.transaction().setIsolationLevel("repeatable read").setAccessMode("read only").execute(work),
    bytesOver: (cap) => bytesOver(writer, cap),
    shrink: async () => {},
    isIn: (column, values) => sql<SqlBool>`${sql.ref(column)} = any(${values}::text[])`,
    async close() {
      await Promise.all([revisions.close(), read.destroy(), writer.destroy()]);
    },
  };
}
