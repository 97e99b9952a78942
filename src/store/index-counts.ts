// How many packages hold each term, and how many are in each list's pool. Counting them when asked would scan the index.
import { type SqlBool, sql } from "kysely";
import { isKeywordTerm } from "../model/search/terms.ts";
import { type IndexEntry, monthOf } from "../model/summary.ts";
import type { Database, Sql } from "./database.ts";

const POOLS = {
  month: monthOf,
  created: ({ created }: IndexEntry) => created,
  published: ({ published }: IndexEntry) => published,
  description: ({ description }: IndexEntry) => description,
};

export type CountedPool = keyof typeof POOLS;

// No term starts with "#".
export const ALL_PACKAGES = "#all";
export const poolTerm = (pool: CountedPool): string => `#${pool}`;

const POOL_TERMS = Object.entries(POOLS).map(([pool, read]) => ({
  term: poolTerm(pool as CountedPool),
  read,
}));

/** Changes to the counts, gathered so that each term is written once. */
export class CountChanges {
  #changes = new Map<string, number>();

  get size(): number {
    return this.#changes.size;
  }

  #add(term: string, change: number): void {
    this.#changes.set(term, (this.#changes.get(term) ?? 0) + change);
  }

  noteTerms(terms: readonly string[], change: 1 | -1): void {
    for (const term of terms) if (!isKeywordTerm(term)) this.#add(term, change);
  }

  notePools(entry: IndexEntry, change: 1 | -1): void {
    this.#add(ALL_PACKAGES, change);
    if (entry.deprecated || entry.placeholder) return;
    for (const { term, read } of POOL_TERMS) if (read(entry) !== null) this.#add(term, change);
  }

  async write(db: Database, into: Sql): Promise<void> {
    const changes = [...this.#changes].filter(([, change]) => change !== 0);
    this.#changes.clear();
    if (changes.length === 0) return;
    const json = `{${changes.map(([term, change]) => `"${term}":${change}`).join(",")}}`;
    const given = db.dialect === "sqlite" ? sql`json_each(${json})` : sql`json_each_text(${json})`;
    await sql`insert into term_counts select key, cast(value as integer) from ${given} where true order by key
      on conflict (term) do update set packages = term_counts.packages + excluded.packages`.execute(into);
    const lowered = changes.flatMap(([term, change]) => (change < 0 ? [term] : []));
    if (lowered.length === 0) return;
    await into
      .deleteFrom("term_counts")
      .where(db.isIn("term", lowered))
      .where(sql<SqlBool>`packages <= 0`)
      .execute();
  }
}
