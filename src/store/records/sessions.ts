// Who is signed in. Backups leave this out, so that a restore cannot undo a sign-out.
import type { Database } from "../database.ts";

export interface Sessions {
  add(digest: string, expiresAt: number, now: number): Promise<void>;
  /** The one of `digests` that has not expired at `now`, if any. */
  find(digests: readonly string[], now: number): Promise<string | null>;
  remove(digests: readonly string[]): Promise<void>;
}

const SESSIONS = [":sessions"];

export const createSessions = ({ readFrom, writeTo, isIn }: Database): Sessions => ({
  add: (digest, expiresAt, now) =>
    writeTo(SESSIONS, async (sql) => {
      await sql.deleteFrom("sessions").where("expires_at", "<=", now).execute();
      await sql.insertInto("sessions").values({ digest, expires_at: expiresAt }).execute();
    }),
  async find(digests, now) {
    const row = await readFrom(SESSIONS)
      .selectFrom("sessions")
      .select("digest")
      .where(isIn("digest", digests))
      .where("expires_at", ">", now)
      .executeTakeFirst();
    return row?.digest ?? null;
  },
  remove: (digests) =>
    writeTo(SESSIONS, async (sql) => {
      await sql.deleteFrom("sessions").where(isIn("digest", digests)).execute();
    }),
});
