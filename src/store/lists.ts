// The index in the orders of the lists. Deprecated and placeholder packages are in none of them.
import { type SelectQueryBuilder, sql } from "kysely";
import type { IndexEntry } from "../model/summary.ts";
import type { Database } from "./database.ts";
import { toEntry } from "./index-rows.ts";
import type { Schema } from "./schema.ts";

/** A list holds the packages that have a value in its column. */
export type ListColumn = "month" | "trend" | "created" | "published" | "description";

// Up to this many rows are shuffled; beyond it, random ids are probed.
const LARGEST_SHUFFLE = 20_000;

export interface Lists {
  highest(column: ListColumn, slice: { offset: number; limit: number }): Promise<IndexEntry[]>;
  /** Packages that have a description. */
  random(limit: number): Promise<IndexEntry[]>;
  poolSize(column: ListColumn): Promise<number>;
  /** Ids rise from 1, with gaps. 0 when the index is empty. */
  lastId(): Promise<number>;
  namesBetweenIds(first: number, last: number): Promise<string[]>;
}

export function createLists({ read }: Database): Lists {
  const pool = (column: ListColumn): SelectQueryBuilder<Schema, "packages", object> =>
    read
      .selectFrom("packages")
      .where(column, "is not", null)
      .where("deprecated", "=", 0)
      .where("placeholder", "=", 0);

  async function lastId(): Promise<number> {
    const row = await read
      .selectFrom("packages")
      .select(({ fn }) => fn.max("id").as("id"))
      .executeTakeFirst();
    return row?.id ?? 0;
  }

  return {
    lastId,
    async highest(column, { offset, limit }) {
      const ordered = pool(column).selectAll().orderBy(column, "desc").orderBy("id", "desc");
      const rising = ordered.$if(column === "trend", (query) => query.where("trend", ">", 0));
      return (await rising.limit(limit).offset(offset).execute()).map(toEntry);
    },
    async random(limit) {
      const described = pool("description").selectAll();
      const last = await lastId();
      if (last <= LARGEST_SHUFFLE)
        return (await described.orderBy(sql`random()`).limit(limit).execute()).map(toEntry);
      const ids = Array.from({ length: limit * 3 }, () => Math.ceil(Math.random() * last));
      const hits = await described.where("id", "in", ids).orderBy(sql`random()`).limit(limit).execute();
      return (
        hits.length === limit ? hits : await described.orderBy(sql`random()`).limit(limit).execute()
      ).map(toEntry);
    },
    async poolSize(column) {
      return (
        await pool(column)
          .select(({ fn }) => fn.countAll<number>().as("count"))
          .executeTakeFirstOrThrow()
      ).count;
    },
    async namesBetweenIds(first, last) {
      const between = pool("description").select("name").where("id", ">=", first).where("id", "<=", last);
      return (await between.orderBy("id").execute()).map(({ name }) => name);
    },
  };
}
