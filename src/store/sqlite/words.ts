// FTS5. A row's key is its popularity bucket above its id, so matches come out most popular first.
import { sql } from "kysely";
import type { Sql } from "../database.ts";
import { BUCKET_SPAN, type IndexedWords, type WordIndex, type WordQuery } from "../search-index/words.ts";

const ID_SPAN = 2 ** 32;
const FIELDS = ["name", "text"] as const;
const TABLES = { name: sql.raw("name_words"), text: sql.raw("text_words") };

const PAGES_MERGED_AT_ONCE = 300;
const BULK_CACHE_KIB = 64_000;
/** Merging as rows arrive would rewrite each of them many times. The usual values are FTS5's own. */
const MERGING = {
  bulk: { automerge: 0, crisismerge: 256, hashsize: 2 ** 24 },
  usual: { automerge: 4, crisismerge: 16, hashsize: 2 ** 20 },
};

const KEY = sql.raw(`key % ${BUCKET_SPAN} * ${ID_SPAN} + key / ${BUCKET_SPAN}`);

function matchOf({ all, prefix }: WordQuery): string {
  const together = (terms: readonly string[]): string =>
    `(${terms.map((term) => `"${term}"`).join(" AND ")})`;
  const groups = all.map((alternatives) => `(${alternatives.map(together).join(" OR ")})`);
  return [...groups, ...(prefix ? [`"${prefix}"*`] : [])].join(" AND ");
}

async function configure(db: Sql, options: Record<string, number>): Promise<void> {
  for (const table of Object.values(TABLES)) {
    for (const [option, value] of Object.entries(options))
      await sql`insert into ${table} (${table}, rank) values (${option}, ${sql.lit(value)})`.execute(db);
  }
}

/** The tables keep no copy of their words, so removing a row takes them again. */
async function write(db: Sql, command: "delete" | null, words: IndexedWords): Promise<void> {
  for (const field of FIELDS) {
    const table = TABLES[field];
    await sql`insert into ${table} (${table}, rowid, words)
      select ${command}, ${KEY}, value from json_each(${words[field]})`.execute(db);
  }
}

export const sqliteWords: WordIndex = {
  longestIndexedPrefix: 3,
  add: (db, words) => write(db, null, words),
  remove: (db, words) => write(db, "delete", words),
  async inBulk(db, work) {
    const { rows } = await sql<{ cache_size: number }>`pragma cache_size`.execute(db);
    await sql.raw(`pragma cache_size = -${BULK_CACHE_KIB}`).execute(db);
    try {
      // A rollback undoes these options too.
      await configure(db, MERGING.bulk);
      await work();
      for (const table of Object.values(TABLES))
        await sql`insert into ${table} (${table}) values ('optimize')`.execute(db);
      await configure(db, MERGING.usual);
    } finally {
      await sql.raw(`pragma cache_size = ${rows[0]?.cache_size}`).execute(db);
    }
  },
  async compact(db) {
    const changes = async (): Promise<number> =>
      (await sql<{ changes: number }>`select total_changes() as changes`.execute(db)).rows[0]?.changes ?? 0;
    for (const table of Object.values(TABLES)) {
      const before = await changes();
      await sql`insert into ${table} (${table}, rank) values ('merge', ${sql.lit(-PAGES_MERGED_AT_ONCE)})`.execute(
        db,
      );
      // The command itself counts as one change.
      if ((await changes()) - before > 1) return true;
    }
    return false;
  },
  countAllTerms: sql`select term, doc as packages from text_terms`,
  select(query, depth, filter, columns) {
    const table = TABLES[query.field];
    return sql`select ${columns} from
      (select rowid as key from ${table} where ${table} match ${matchOf(query)} order by rowid limit ${sql.lit(depth)}) as matches
      cross join packages on packages.id = matches.key & ${sql.lit(ID_SPAN - 1)} where ${filter}`;
  },
};
