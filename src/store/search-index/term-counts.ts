// How many packages hold each term, and how many are in each list's pool. Counting them when asked would scan the index.
import { type SqlBool, sql } from "kysely";
import { type IndexEntry, monthOf } from "../../model/search/summary.ts";
import { isNameOnly, KEYWORD_MARK, textTerms } from "../../model/search/terms.ts";
import type { Database, Sql } from "../database.ts";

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

  #add(term: string, change: number): void {
    this.#changes.set(term, (this.#changes.get(term) ?? 0) + change);
  }

  noteTerms(entry: IndexEntry, change: 1 | -1): void {
    if (isNameOnly(entry)) return;
    for (const term of new Set(textTerms(entry))) if (!term.startsWith(KEYWORD_MARK)) this.#add(term, change);
  }

  notePools(entry: IndexEntry, change: 1 | -1): void {
    if (!isNameOnly(entry)) this.#add(ALL_PACKAGES, change);
    if (entry.deprecated || entry.placeholder) return;
    for (const { term, read } of POOL_TERMS) if (read(entry) !== null) this.#add(term, change);
  }

  async write(db: Database, into: Sql): Promise<void> {
    const changes = [...this.#changes].filter(([, change]) => change !== 0);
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

/** Quicker than noting each change, after a great many. */
export async function recountTerms(db: Database, into: Sql): Promise<void> {
  await into.deleteFrom("term_counts").where("term", "not like", "#%").execute();
  await sql`insert into term_counts select term, packages from (${db.words.countAllTerms}) as counted
    where term not like ${`${KEYWORD_MARK}%`}`.execute(into);
}
