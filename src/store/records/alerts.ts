// Alerts. Each is recorded once under its key, which is what keeps restarts and replicas from repeating it.
import { randomUUID } from "node:crypto";
import { inBatches } from "../../model/paging.ts";
import type { Database, Sql } from "../database.ts";

export const ALERT_KINDS = ["unexpected-release", "advisory", "malware"] as const;

export interface NewAlert {
  /** Its own key, then any that it may have been recorded under. */
  keys: string[];
  /** A package, or `project:` and a saved project's name. */
  subject: string;
  kind: (typeof ALERT_KINDS)[number];
  text: string;
  /** The page to act on. */
  path: string;
}

export interface AlertRow extends Omit<NewAlert, "keys"> {
  key: string;
  raisedAt: number;
}

export interface Alerts {
  /** Records those that are not known yet as one batch to send, and gives them. */
  raise(alerts: readonly NewAlert[], at: number): Promise<NewAlert[]>;
  /** Records them as known, never to be shown or sent. */
  silence(alerts: readonly NewAlert[], at: number): Promise<void>;
  /** Those of `keys` that have been raised or silenced. */
  known(keys: readonly string[]): Promise<Set<string>>;
  /** By batch. */
  unsent(since: number): Promise<Map<string, AlertRow[]>>;
  markSent(batch: string): Promise<void>;
  /** Newest first. `without` is a prefix of subjects. */
  latest(filter: { subjects?: readonly string[]; without?: string }, limit: number): Promise<AlertRow[]>;
  forget(subject: string): Promise<void>;
}

const ALERTS = [":alerts"];
const COLUMNS = ["key", "subject", "kind", "text", "path", "raised_at as raisedAt"] as const;
const ROWS_A_STATEMENT = 500;

export function createAlerts({ readFrom, writeTo, isIn }: Database): Alerts {
  async function knownAmong(sql: Sql, keys: readonly string[]): Promise<Set<string>> {
    if (keys.length === 0) return new Set();
    const rows = await sql.selectFrom("alerts").select("key").where(isIn("key", keys)).execute();
    return new Set(rows.map(({ key }) => key));
  }

  async function unknownAmong(sql: Sql, alerts: readonly NewAlert[]): Promise<NewAlert[]> {
    const known = await knownAmong(
      sql,
      alerts.flatMap(({ keys }) => keys),
    );
    return alerts.filter(({ keys }) => {
      const isNew = !keys.some((key) => known.has(key));
      for (const key of keys) known.add(key);
      return isNew;
    });
  }

  async function record(alerts: readonly NewAlert[], at: number, batch: string | null): Promise<NewAlert[]> {
    // Nearly every call finds nothing new, and need not write.
    if ((await unknownAmong(readFrom(ALERTS), alerts)).length === 0) return [];
    const work = async (sql: Sql): Promise<NewAlert[]> => {
      const fresh = await unknownAmong(sql, alerts);
      // An alias is a silent row, so that a source which knows the alert only by that name repeats nothing.
      const rows = fresh.flatMap(({ keys, subject, kind, text, path }) =>
        [...new Set(keys)].map((key, index) => {
          return {
            key,
            subject,
            kind,
            text,
            path,
            raised_at: at,
            batch: index === 0 ? batch : null,
            sent: 0,
          };
        }),
      );
      for (const some of inBatches(rows, ROWS_A_STATEMENT))
        await sql.insertInto("alerts").values(some).execute();
      return fresh;
    };
    return writeTo(ALERTS, work, "alerts");
  }

  const shown = () => readFrom(ALERTS).selectFrom("alerts").select(COLUMNS).where("batch", "is not", null);

  return {
    raise: (alerts, at) => record(alerts, at, randomUUID()),
    silence: async (alerts, at) => void (await record(alerts, at, null)),
    known: (keys) => knownAmong(readFrom(ALERTS), keys),
    async unsent(since) {
      const rows = await shown()
        .select("batch")
        .where("sent", "=", 0)
        .where("raised_at", ">=", since)
        .orderBy("raised_at")
        .orderBy("key")
        .$castTo<AlertRow & { batch: string }>()
        .execute();
      const batches = new Map<string, AlertRow[]>();
      for (const { batch, ...row } of rows) if (!batches.get(batch)?.push(row)) batches.set(batch, [row]);
      return batches;
    },
    async markSent(batch) {
      await writeTo(ALERTS, (sql) =>
        sql.updateTable("alerts").set({ sent: 1 }).where("batch", "=", batch).execute(),
      );
    },
    latest: ({ subjects, without }, limit) =>
      shown()
        .$if(subjects !== undefined, (query) => query.where(isIn("subject", subjects ?? [])))
        .$if(without !== undefined, (query) => query.where("subject", "not like", `${without}%`))
        .orderBy("raised_at", "desc")
        .orderBy("key")
        .limit(limit)
        .$castTo<AlertRow>()
        .execute(),
    async forget(subject) {
      await writeTo(ALERTS, (sql) => sql.deleteFrom("alerts").where("subject", "=", subject).execute());
    },
  };
}
