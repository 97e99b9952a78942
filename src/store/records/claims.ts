// Keys that are held until a time, across replicas and restarts: the pause before something is tried again.
import { DAY_MS } from "../../model/day.ts";
import type { Database } from "../database.ts";

export interface Claims {
  /** True for the one caller that finds the key free at `now`. */
  take(key: string, until: number, now: number): Promise<boolean>;
  /** Those of `keys` that are held at `now`. Unlike `take`, it writes nothing. */
  held(keys: readonly string[], now: number): Promise<Set<string>>;
}

// No pause is this long. One that ends later was taken while the clock was ahead.
const LONGEST_MS = 8 * DAY_MS;
const CLAIMS = [":claims"];

export const createClaims = ({ readFrom, writeTo, isIn }: Database): Claims => ({
  take: (key, until, now) =>
    writeTo(
      CLAIMS,
      async (sql) => {
        await sql
          .deleteFrom("claims")
          .where(({ eb, or }) => or([eb("until", "<=", now), eb("until", ">", now + LONGEST_MS)]))
          .execute();
        const taken = await sql
          .insertInto("claims")
          .values({ key, owner: `${process.pid}`, until })
          .onConflict((conflict) => conflict.doNothing())
          .returning("key")
          .execute();
        return taken.length > 0;
      },
      "claims",
    ),
  async held(keys, now) {
    const rows = await readFrom(CLAIMS)
      .selectFrom("claims")
      .select("key")
      .where(isIn("key", keys))
      .where("until", ">", now)
      .where("until", "<=", now + LONGEST_MS)
      .execute();
    return new Set(rows.map(({ key }) => key));
  },
});
