// The casts to tsvector and tsquery take terms as they are, with no dictionary in between.
import { sql } from "kysely";
import { BUCKET_SPAN, type WordIndex, type WordQuery } from "../search-index/words.ts";

const ID = sql.raw(`key::bigint / ${BUCKET_SPAN}`);

function matchOf({ all, prefix }: WordQuery): string {
  const groups = all.map((alternatives) => `(${alternatives.map((terms) => terms.join(" & ")).join(" | ")})`);
  return [...groups, ...(prefix ? [`${prefix}:*`] : [])].join(" & ");
}

export const postgresWords: WordIndex = {
  async add(db, { name, text }) {
    await sql`insert into package_words
      select ${ID}, key::bigint % ${sql.lit(BUCKET_SPAN)}, names.value::tsvector, coalesce(texts.value, '')::tsvector
      from json_each_text(${name}) as names left join json_each_text(${text}) as texts using (key)`.execute(
      db,
    );
  },
  async remove(db, { name }) {
    await sql`delete from package_words where id = any(array(select ${ID} from json_object_keys(${name}) as key))`.execute(
      db,
    );
  },
  async inBulk(db, work) {
    await work();
    await sql`analyze packages, package_words`.execute(db);
  },
  async compact(db) {
    await sql`analyze packages, package_words`.execute(db);
    return false;
  },
  countAllTerms: sql`select word as term, ndoc as packages from ts_stat('select text from package_words')`,
  select(query, depth, filter, columns) {
    return sql`select ${columns} from
      (select id, bucket from package_words where ${sql.ref(query.field)} @@ ${matchOf(query)}::tsquery
        order by bucket, id limit ${depth}) as matches
      join packages using (id) where ${filter} order by matches.bucket, id`;
  },
};
