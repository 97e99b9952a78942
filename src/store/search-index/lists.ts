// The index in the orders of the lists. Deprecated and placeholder packages are in none of them.
import { type SelectQueryBuilder, sql } from "kysely";
import { addDays, type Day } from "../../model/day.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import type { Database } from "../database.ts";
import type { Schema } from "../schema.ts";
import { toEntry } from "./rows.ts";
import { type CountedPool, poolTerm } from "./term-counts.ts";
import { lastIdIn } from "./writer.ts";

/** A list holds the packages that have a value in its column. */
export type ListColumn = CountedPool | "trend";

type Pool = SelectQueryBuilder<Schema, "packages", object>;

/** A trend counts while it is no further than this behind the newest one. */
const TREND_HOLDS_DAYS = 7;
/** Up to this many packages are shuffled; among more, random ids are probed. */
const LARGEST_SHUFFLE = 2000;
const MOST_PROBES = 5000;

export interface Lists {
  highest(column: ListColumn, slice: { offset: number; limit: number }): Promise<IndexEntry[]>;
  /** The names of `highest`, from its start. */
  highestNames(column: ListColumn, limit: number): Promise<PackageName[]>;
  /** Packages that have a description. */
  random(limit: number): Promise<IndexEntry[]>;
  poolSize(column: ListColumn): Promise<number>;
  /** The highest monthly figure of any package, or 0. Only an import ends what is cached from it. */
  mostDownloads(): Promise<number>;
  /** Ids rise from 1, with gaps. 0 when the index is empty. */
  lastId(): Promise<number>;
  namesBetweenIds(first: number, last: number): Promise<string[]>;
}

export function createLists({ read, readFrom }: Database): Lists {
  const having = (column: ListColumn): Pool =>
    read
      .selectFrom("packages")
      .where(column, "is not", null)
      .where("deprecated", "=", sql.lit(0))
      .where("placeholder", "=", sql.lit(0));

  async function currentTrends(): Promise<Pool> {
    const newest = await having("trend")
      .select("through")
      .orderBy("through", "desc")
      .limit(1)
      .executeTakeFirst();
    const since = newest?.through ? addDays(newest.through as Day, -TREND_HOLDS_DAYS) : "";
    return having("trend").where("through", ">=", since);
  }

  const lastId = (): Promise<number> => lastIdIn(read);

  async function poolSize(column: ListColumn): Promise<number> {
    const counting =
      column === "trend"
        ? (await currentTrends()).select(({ fn }) => fn.countAll<number>().as("packages"))
        : read.selectFrom("term_counts").select("packages").where("term", "=", poolTerm(column));
    return (await counting.executeTakeFirst())?.packages ?? 0;
  }

  async function ordered(column: ListColumn): Promise<Pool> {
    const pool = column === "trend" ? (await currentTrends()).where("trend", ">", 0) : having(column);
    return pool.orderBy(column, "desc").orderBy("id", "desc");
  }

  async function shuffle(pool: Pool, limit: number): Promise<IndexEntry[]> {
    const picks = pool.select("id").orderBy(sql`random()`).limit(limit);
    const rows = read.selectFrom("packages").selectAll().where("id", "in", picks).orderBy(sql`random()`);
    return (await rows.execute()).map(toEntry);
  }

  return {
    lastId,
    poolSize,
    async mostDownloads() {
      const counted = readFrom([]).selectFrom("packages").select("month").where("month", "is not", null);
      return (await counted.orderBy("month", "desc").limit(1).executeTakeFirst())?.month ?? 0;
    },
    async highest(column, { offset, limit }) {
      return (await (await ordered(column)).selectAll().limit(limit).offset(offset).execute()).map(toEntry);
    },
    async highestNames(column, limit) {
      const rows = await (await ordered(column)).select("name").limit(limit).execute();
      return rows.map(({ name }) => name as PackageName);
    },
    async random(limit) {
      const [size, last] = await Promise.all([poolSize("description"), lastId()]);
      if (size === 0) return [];
      if (size > LARGEST_SHUFFLE) {
        const probes = Math.min(Math.ceil(((limit + 10) * 2 * last) / size), MOST_PROBES);
        const ids = Array.from({ length: probes }, () => Math.ceil(Math.random() * last));
        const hits = await shuffle(having("description").where("id", "in", ids), limit);
        if (hits.length === limit) return hits;
      }
      return shuffle(having("description"), limit);
    },
    async namesBetweenIds(first, last) {
      const between = having("description").select("name").where("id", ">=", first).where("id", "<=", last);
      return (await between.orderBy("id").execute()).map(({ name }) => name);
    },
  };
}
