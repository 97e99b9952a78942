import { sql } from "kysely";
import type { WordIndex } from "../database.ts";

const ID_SPAN = 2 ** 32;
const TABLES = { name: sql.raw("name_words"), text: sql.raw("text_words") };

const keyOf = (row: { id: number; bucket: number }): number => row.bucket * ID_SPAN + row.id;

export const sqliteWords: WordIndex = {
  async add(db, rows) {
    // FTS5 starts a new segment whenever a key is lower than the last.
    const ascending = rows.toSorted((a, b) => keyOf(a) - keyOf(b));
    for (const field of ["name", "text"] as const) {
      const words = JSON.stringify(
        Object.fromEntries(ascending.map((row) => [` ${keyOf(row)}`, row[field].join(" ")])),
      );
      await sql`insert into ${TABLES[field]} (rowid, words) select cast(key as integer), value from json_each(${words})`.execute(
        db,
      );
    }
  },
  async remove(db, rows) {
    const keys = JSON.stringify(rows.map(keyOf));
    for (const table of Object.values(TABLES)) {
      await sql`delete from ${table} where rowid in (select value from json_each(${keys}))`.execute(db);
    }
  },
  select({ field, terms, prefix }, filter, limit) {
    const table = TABLES[field];
    const match = [...terms.map((term) => `"${term}"`), ...(prefix ? [`"${prefix}"*`] : [])].join(" ");
    return sql`select packages.* from ${table} cross join packages on packages.id = ${table}.rowid & ${sql.lit(ID_SPAN - 1)}
      where ${table} match ${match} and ${filter} order by ${table}.rowid limit ${limit}`;
  },
};
