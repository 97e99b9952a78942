// What is watched, what is snoozed, and what was looked at lately.
import type { Day } from "../../model/day.ts";
import type { Database } from "../database.ts";

export interface Watch {
  /** A package name or `@account`. */
  subject: string;
  addedAt: number;
  syncedAt: number | null;
}

export interface Snooze {
  name: string;
  kind: string;
  /** The first day on which the reason counts again. */
  until: Day;
}

export interface Watchlist {
  all(): Promise<Watch[]>;
  add(subject: string, at: number): Promise<void>;
  /** False when it was not watched. */
  remove(subject: string): Promise<boolean>;
  markSynced(subject: string, at: number): Promise<void>;
  snoozes(today: Day): Promise<Snooze[]>;
  snooze(snooze: Snooze): Promise<void>;
  unsnooze(name: string, kind: string): Promise<void>;
  markViewed(subjects: readonly string[], day: Day): Promise<void>;
  /** Most recent first. */
  viewedSince(day: Day, limit: number): Promise<string[]>;
}

const WATCHES = [":watches"];
const SNOOZES = [":snoozes"];
const VIEWS = [":views"];

export const createWatchlist = ({ readFrom, writeTo }: Database): Watchlist => ({
  all: () =>
    readFrom(WATCHES)
      .selectFrom("watches")
      .select(["subject", "added_at as addedAt", "synced_at as syncedAt"])
      .orderBy("subject")
      .execute(),
  async add(subject, at) {
    await writeTo(WATCHES, (sql) =>
      sql
        .insertInto("watches")
        .values({ subject, added_at: at })
        .onConflict((conflict) => conflict.doNothing())
        .execute(),
    );
  },
  async remove(subject) {
    const result = await writeTo(WATCHES, (sql) =>
      sql.deleteFrom("watches").where("subject", "=", subject).executeTakeFirstOrThrow(),
    );
    return result.numDeletedRows > 0;
  },
  async markSynced(subject, at) {
    await writeTo(WATCHES, (sql) =>
      sql.updateTable("watches").set({ synced_at: at }).where("subject", "=", subject).execute(),
    );
  },
  snoozes: (today) =>
    readFrom(SNOOZES)
      .selectFrom("snoozes")
      .selectAll()
      .where("until", ">", today)
      .orderBy("until")
      .orderBy("name")
      .$castTo<Snooze>()
      .execute(),
  async snooze({ name, kind, until }) {
    await writeTo(SNOOZES, (sql) =>
      sql
        .insertInto("snoozes")
        .values({ name, kind, until })
        .onConflict((conflict) => conflict.columns(["name", "kind"]).doUpdateSet({ until }))
        .execute(),
    );
  },
  async unsnooze(name, kind) {
    await writeTo(SNOOZES, (sql) =>
      sql
        .deleteFrom("snoozes")
        .where((row) => row.and({ name, kind }))
        .execute(),
    );
  },
  async markViewed(subjects, day) {
    await writeTo(VIEWS, (sql) =>
      sql
        .insertInto("views")
        .values(subjects.toSorted().map((subject) => ({ subject, day })))
        .onConflict((conflict) => conflict.column("subject").doUpdateSet({ day }))
        .execute(),
    );
  },
  async viewedSince(day, limit) {
    const rows = await readFrom(VIEWS)
      .selectFrom("views")
      .select("subject")
      .where("day", ">=", day)
      .orderBy("day", "desc")
      .limit(limit)
      .execute();
    return rows.map(({ subject }) => subject);
  },
});
