// Rights that one process holds at a time, across replicas and restarts.
import type { Database } from "./database.ts";

export interface Claim {
  key: string;
  owner: string;
  until: number;
}

export interface Claims {
  /** True when the key was free, had run out by `now`, or was this owner's already. */
  take(claim: Claim, now: number): Promise<boolean>;
  release(key: string, owner: string): Promise<void>;
}

export const createClaims = ({ write }: Database): Claims => ({
  async take({ key, owner, until }, now) {
    const taken = await write((sql) =>
      sql
        .insertInto("claims")
        .values({ key, owner, until })
        .onConflict((conflict) =>
          conflict
            .column("key")
            .doUpdateSet({ owner, until })
            .where((row) => row.or([row("claims.until", "<=", now), row("claims.owner", "=", owner)])),
        )
        .returning("key")
        .execute(),
    );
    return taken.length > 0;
  },
  async release(key, owner) {
    await write((sql) =>
      sql
        .deleteFrom("claims")
        .where((row) => row.and({ key, owner }))
        .execute(),
    );
  },
});
