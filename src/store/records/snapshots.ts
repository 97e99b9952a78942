// Weekly records of things that no upstream remembers.
import type { Day } from "../../model/day.ts";
import type { Database } from "../database.ts";
import type { Kind } from "../documents/documents.ts";

export interface Snapshot<T> {
  /** The Monday of its week. */
  day: Day;
  value: T;
}

export interface Snapshots {
  /** Replaces the one of the same week. */
  put<T>(kind: Kind<T>, subject: string, snapshot: Snapshot<T>): Promise<void>;
  /** Newest first. */
  latest<T>(kind: Kind<T>, subject: string, limit: number): Promise<Snapshot<T>[]>;
}

export const createSnapshots = (db: Database): Snapshots => ({
  async put(kind, subject, { day, value }) {
    const body = kind.pack(value);
    await db.writeTo([subject], (sql) =>
      sql
        .insertInto("snapshots")
        .values({ kind: kind.name, subject, day, body })
        .onConflict((conflict) => conflict.columns(["kind", "subject", "day"]).doUpdateSet({ body }))
        .execute(),
    );
  },
  async latest(kind, subject, limit) {
    const rows = await db
      .readFrom([subject])
      .selectFrom("snapshots")
      .select(["day", "body"])
      .where((row) => row.and({ kind: kind.name, subject }))
      .orderBy("day", "desc")
      .limit(limit)
      .execute();
    return rows.map(({ day, body }) => ({ day: day as Day, value: kind.unpack(body) }));
  },
});
