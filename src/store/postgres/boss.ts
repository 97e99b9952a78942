// Job queues and schedules on pg-boss, shared by every replica.
// A replica runs a job only while its connection holds that queue's advisory lock. The lock ends with the
// connection, so the job of a killed replica is found at the next poll, not when pg-boss expires it.

import pg from "pg";
import PgBoss from "pg-boss";
import type { JobQueues, Queue } from "../job-queues.ts";
import { withExplicitSslMode } from "./pool.ts";

const SCHEMA = "pgboss";
const QUEUE_OPTIONS = { policy: "short", retryLimit: 3, expireInHours: 23 } as const;
const BOSS_OPTIONS = { schema: SCHEMA, cronMonitorIntervalSeconds: 15, deleteAfterDays: 1 };

// Without these, the locks of a machine that has vanished are held for two hours.
const KEEP_ALIVE =
  "set tcp_keepalives_idle = 30; set tcp_keepalives_interval = 10; set tcp_keepalives_count = 3";

const ignore = (): void => {};

type Session = (text: string, values?: unknown[]) => Promise<pg.QueryResult>;

/** A connection takes one query at a time, and the jobs share this one. */
function inTurn(client: pg.Client): Session {
  let last: Promise<unknown> = Promise.resolve();
  return (text, values) => {
    const result = last.then(() => client.query(text, values));
    last = result.catch(ignore);
    return result;
  };
}

async function advisory(session: Session, action: "lock" | "unlock" | "try", name: string): Promise<boolean> {
  const call = action === "try" ? "pg_try_advisory_lock" : `pg_advisory_${action}`;
  const { rows } = await session(`select ${call}(hashtextextended($1, 0)) as done`, [`job ${name}`]);
  return rows[0].done !== false;
}

/** Replicas take turns, since creating queues at the same time can deadlock. */
async function setUp(boss: PgBoss, session: Session, queues: readonly Queue[]): Promise<void> {
  await session(KEEP_ALIVE);
  await advisory(session, "lock", "set-up");
  await boss.start();
  for (const { name, cron } of queues) {
    await boss.createQueue(name, { name, ...QUEUE_OPTIONS });
    await boss.schedule(name, cron);
  }
  await advisory(session, "unlock", "set-up");
}

async function retryAbandoned(boss: PgBoss, session: Session, name: string): Promise<void> {
  const { rows } = await session(`select id from ${SCHEMA}.job where name = $1 and state = 'active'`, [name]);
  for (const { id } of rows) await boss.fail(name, id, { message: "Its replica stopped." });
}

export async function openBoss(address: string, queues: readonly Queue[]): Promise<JobQueues> {
  const config = {
    connectionString: withExplicitSslMode(address),
    connectionTimeoutMillis: 5000,
    query_timeout: 30_000,
    keepAlive: true,
    application_name: "pkgstats jobs",
  };
  const client = new pg.Client(config).on("error", ignore);
  const session = inTurn(client);
  const pool = new pg.Pool({ ...config, max: 2 }).on("error", ignore);
  let ready = false;
  // pg-boss leaves some of its queries unawaited, where a lost connection would end the process.
  const executeSql = (text: string, values: unknown[]): Promise<{ rows: unknown[] }> =>
    pool.query(text, values).catch((error: unknown) => (ready ? { rows: [] } : Promise.reject(error)));
  const boss = new PgBoss({ ...BOSS_OPTIONS, db: { executeSql } }).on("error", ignore);

  async function close(): Promise<void> {
    ready = true;
    await boss.stop({ graceful: false });
    await Promise.allSettled([client.end(), pool.end()]);
  }

  await client
    .connect()
    .then(() => setUp(boss, session, queues))
    .catch(async (error: unknown) => {
      await close();
      throw error;
    });
  ready = true;

  return {
    close,
    async enqueue(name) {
      await boss.send(name, {});
    },
    async busyQueues() {
      const { rows } = await session(`select distinct name from ${SCHEMA}.job where state <= 'active'`);
      return rows.map(({ name }) => name);
    },
    async runNext(name, work) {
      if (!(await advisory(session, "try", name))) return;
      try {
        await retryAbandoned(boss, session, name);
        const [job] = await boss.fetch(name);
        if (job && (await work())) await boss.complete(name, job.id);
      } finally {
        await advisory(session, "unlock", name);
      }
    },
  };
}
