import { sql } from "kysely";
import type { WordIndex } from "../database.ts";

// Terms hold only letters and digits. The casts take them as they are, with no dictionary in between.
export const postgresWords: WordIndex = {
  async add(db, rows) {
    const json = JSON.stringify(
      rows.map((row) => ({ ...row, name: row.name.join(" "), text: row.text.join(" ") })),
    );
    await sql`insert into package_words select id, bucket, name::tsvector, text::tsvector
      from json_to_recordset(${json}) as given(id bigint, bucket integer, name text, text text)`.execute(db);
  },
  async remove(db, rows) {
    await sql`delete from package_words where id = any(${rows.map(({ id }) => id)})`.execute(db);
  },
  select({ field, terms, prefix }, filter, limit) {
    const match = [...terms, ...(prefix ? [`${prefix}:*`] : [])].join(" & ");
    return sql`select packages.* from package_words join packages using (id)
      where ${sql.ref(`package_words.${field}`)} @@ ${match}::tsquery and ${filter}
      order by package_words.bucket, id limit ${limit}`;
  },
};
