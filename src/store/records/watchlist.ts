// What is watched, and what was looked at lately.
import type { Day } from "../../model/day.ts";
import type { Database } from "../database.ts";

export interface Watch {
  /** A package name or `@account`. */
  subject: string;
  addedAt: number;
  syncedAt: number | null;
  /** Whether it has had its first reading, after which what is new raises an alert. */
  alerting: boolean;
}

export interface Watchlist {
  all(): Promise<Watch[]>;
  find(subject: string): Promise<Watch | undefined>;
  /** The subjects of those that are alerting. */
  alerting(which: "all" | "accounts"): Promise<string[]>;
  add(subject: string, at: number): Promise<void>;
  /** False when it was not watched. */
  remove(subject: string): Promise<boolean>;
  markSynced(subject: string, at: number): Promise<void>;
  markAlerting(subject: string): Promise<void>;
  markViewed(subjects: readonly string[], day: Day): Promise<void>;
  /** Most recent first. */
  viewedSince(day: Day, limit: number): Promise<string[]>;
}

const WATCHES = [":watches"];
const VIEWS = [":views"];

const COLUMNS = ["subject", "added_at as addedAt", "synced_at as syncedAt", "alerting"] as const;

const toWatch = (row: Omit<Watch, "alerting"> & { alerting: number }): Watch => ({
  ...row,
  alerting: row.alerting === 1,
});

export const createWatchlist = ({ readFrom, writeTo }: Database): Watchlist => ({
  all: async () =>
    (await readFrom(WATCHES).selectFrom("watches").select(COLUMNS).orderBy("subject").execute()).map(toWatch),
  async find(subject) {
    const row = await readFrom(WATCHES)
      .selectFrom("watches")
      .select(COLUMNS)
      .where("subject", "=", subject)
      .executeTakeFirst();
    return row && toWatch(row);
  },
  async alerting(which) {
    const rows = await readFrom(WATCHES)
      .selectFrom("watches")
      .select("subject")
      .where("alerting", "=", 1)
      .$if(which === "accounts", (query) =>
        query.where("subject", "like", "@%").where("subject", "not like", "%/%"),
      )
      .orderBy("subject")
      .execute();
    return rows.map(({ subject }) => subject);
  },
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
  async markAlerting(subject) {
    await writeTo(WATCHES, (sql) =>
      sql.updateTable("watches").set({ alerting: 1 }).where("subject", "=", subject).execute(),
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
