// The shared store, for any number of replicas.
import { Kysely, PostgresDialect, type PostgresPoolClient, type SqlBool, sql } from "kysely";
import pg from "pg";
import { type Database, type Sql, StoreError } from "../database.ts";
import { createSharedPacer } from "./pacer.ts";
import { CHANNEL, watchRevisions } from "./revisions.ts";
import { bytesOver } from "./size.ts";
import { postgresWords } from "./words.ts";

// Counts and instants fit a double, and are wanted as numbers.
const NUMBERS: number[] = [pg.types.builtins.INT8, pg.types.builtins.NUMERIC];
const types = {
  getTypeParser: (oid: number) => (NUMBERS.includes(oid) ? Number : pg.types.getTypeParser(oid)),
};

// SQLSTATE classes that are faults in our own SQL, not in the server.
const OUR_FAULT = /^(22|23|42(?!501))/;

function explain(error: unknown): never {
  if (error instanceof pg.DatabaseError && OUR_FAULT.test(error.code ?? "")) throw error;
  const reason =
    error instanceof pg.DatabaseError
      ? error.message
      : ((error as { code?: string }).code ?? "no connection");
  throw new StoreError(`The database is not available (${reason}).`, { cause: error });
}

async function connect(pool: pg.Pool): Promise<PostgresPoolClient> {
  const client = await pool.connect().catch(explain);
  const query = (text: string, values: unknown[]): Promise<unknown> =>
    client.query(text, values).catch(explain);
  return { query, release: () => client.release() } as PostgresPoolClient;
}

export async function openPostgres(connectionString: string): Promise<Database> {
  const config = {
    connectionString,
    connectionTimeoutMillis: 5000,
    keepAlive: true,
    application_name: "pkgstats",
  };
  const pool = new pg.Pool({ ...config, types, max: 10 });
  // A lost connection fails the query that uses it; the event needs no more than a listener.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  const dialect = new PostgresDialect({ pool: { connect: () => connect(pool), end: () => pool.end() } });
  const db: Sql = new Kysely({ dialect });
  const revisions = watchRevisions(config);
  return {
    dialect: "postgres",
    read: db,
    words: postgresWords,
    pacer: createSharedPacer(db),
    revision: revisions.current,
    write: (work, lock) =>
      db
        .transaction()
        .execute(async (transaction) => {
          if (lock)
            await sql`select pg_advisory_xact_lock(hashtextextended(${lock}, 0))`.execute(transaction);
          const result = await work(transaction);
          await sql.raw(`notify ${CHANNEL}`).execute(transaction);
          return result;
        })
        .finally(revisions.bump),
    snapshot: (work) =>
      db.transaction().setIsolationLevel("repeatable read").setAccessMode("read only").execute(work),
    bytesOver: (cap) => bytesOver(db, cap),
    shrink: async () => {},
    isIn: (column, values) => sql<SqlBool>`${sql.ref(column)} = any(${values}::text[])`,
    async close() {
      await Promise.all([revisions.close(), db.destroy()]);
    },
  };
}
