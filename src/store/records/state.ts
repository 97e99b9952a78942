// Small named values that must outlive a restart, such as a feed's position.
import type { Database } from "../database.ts";

export interface State {
  get(key: string): Promise<string | null>;
  set(key: string, value: string): Promise<void>;
  /** Stores the value unless there is one, and returns the one that stands. */
  setOnce(key: string, value: string): Promise<string>;
}

export function createState({ readFrom, writeTo }: Database): State {
  const get = async (key: string): Promise<string | null> =>
    (
      await readFrom([`:state ${key}`])
        .selectFrom("state")
        .select("value")
        .where("key", "=", key)
        .executeTakeFirst()
    )?.value ?? null;
  return {
    get,
    async set(key, value) {
      await writeTo([`:state ${key}`], (sql) =>
        sql
          .insertInto("state")
          .values({ key, value })
          .onConflict((conflict) => conflict.column("key").doUpdateSet({ value }))
          .execute(),
      );
    },
    async setOnce(key, value) {
      const standing = await get(key);
      if (standing !== null) return standing;
      await writeTo([`:state ${key}`], (sql) =>
        sql
          .insertInto("state")
          .values({ key, value })
          .onConflict((conflict) => conflict.doNothing())
          .execute(),
      );
      return (await get(key)) ?? value;
    },
  };
}
