// The casts to tsvector and tsquery take terms as they are, with no dictionary in between.
import { sql } from "kysely";
import type { WordIndex, WordQuery } from "../index-words.ts";

function matchOf({ all, prefix }: WordQuery): string {
  const groups = all.map((alternatives) => `(${alternatives.map((terms) => terms.join(" & ")).join(" | ")})`);
  return [...groups, ...(prefix ? [`${prefix}:*`] : [])].join(" & ");
}

export const postgresWords: WordIndex = {
  async add(db, rows) {
    const json = JSON.stringify(rows);
    await sql`insert into package_words select id, bucket, name::tsvector, text::tsvector
      from json_to_recordset(${json}) as given(id bigint, bucket integer, name text, text text)`.execute(db);
  },
  async remove(db, rows) {
    await sql`delete from package_words where id = any(${rows.map(({ id }) => id)})`.execute(db);
  },
  async inBulk(db, work) {
    await work();
    await sql`analyze packages, package_words`.execute(db);
  },
  countAllTerms: sql`select word as term, ndoc as packages from ts_stat('select text from package_words')`,
  select(query, depth, filter) {
    return sql`select packages.* from
      (select id, bucket from package_words where ${sql.ref(query.field)} @@ ${matchOf(query)}::tsquery
        order by bucket, id limit ${depth}) as matches
      join packages using (id) where ${filter} order by matches.bucket, id`;
  },
};
