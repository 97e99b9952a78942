// Kysely on one synchronous SQLite connection.
import { setTimeout as sleep } from "node:timers/promises";
import type { DatabaseSyncInstance, StatementSyncInstance } from "@photostructure/sqlite";
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Driver,
  Kysely,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from "kysely";
import { LRUCache } from "lru-cache";
import { type Sql, StoreError } from "../database.ts";
import { explainSqlite, isBusy, isDamage } from "./errors.ts";

const LOCK_PATIENCE_MS = 120_000;

/** What the connections to one file have in common. */
export interface Condition {
  /** Once set, nothing waits for another process any longer. */
  closing: boolean;
  /** Set by the first statement that meets damage. */
  damaged: boolean;
}

/** Waits for another process's write by polling, since SQLite's own wait would stall every page. */
export async function whenUnlocked<T>(attempt: () => T, condition?: Condition): Promise<T> {
  const deadline = performance.now() + LOCK_PATIENCE_MS;
  for (let wait = 1; ; wait = Math.min(wait * 2, 10)) {
    try {
      return attempt();
    } catch (error) {
      if (condition && isDamage(error)) condition.damaged = true;
      if (!isBusy(error) || condition?.closing || performance.now() > deadline) throw explainSqlite(error);
      await sleep(wait);
    }
  }
}

function connect(handle: DatabaseSyncInstance, condition: Condition): DatabaseConnection {
  const statements = new LRUCache<string, { statement: StatementSyncInstance; givesRows: boolean }>({
    max: 200,
  });

  function execute<R>({ sql, parameters }: CompiledQuery): QueryResult<R> {
    let prepared = statements.get(sql);
    if (!prepared) {
      const statement = handle.prepare(sql);
      prepared = { statement, givesRows: statement.columns().length > 0 };
      statements.set(sql, prepared);
    }
    const { statement, givesRows } = prepared;
    if (givesRows) return { rows: statement.all(...parameters) as R[] };
    return { rows: [], numAffectedRows: BigInt(statement.run(...parameters).changes) };
  }

  return {
    executeQuery: (query) => whenUnlocked(() => execute(query), condition),
    streamQuery() {
      throw new StoreError("SQLite queries are not streamed.");
    },
  };
}

function createDriver(handle: DatabaseSyncInstance, condition: Condition): Driver {
  const connection = connect(handle, condition);
  const nothing = async (): Promise<void> => {};
  return {
    init: nothing,
    destroy: nothing,
    acquireConnection: async () => connection,
    releaseConnection: nothing,
    beginTransaction: () => whenUnlocked(() => handle.exec("begin immediate"), condition),
    commitTransaction: () => whenUnlocked(() => handle.exec("commit"), condition),
    async rollbackTransaction() {
      // A full disk rolls back by itself.
      if (handle.isTransaction) handle.exec("rollback");
    },
  };
}

/** The caller must not let two transactions overlap. */
export const sqlOn = (handle: DatabaseSyncInstance, condition: Condition): Sql =>
  new Kysely({
    dialect: {
      createDriver: () => createDriver(handle, condition),
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });
