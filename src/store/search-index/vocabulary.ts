// The terms that the index holds, and how common each is.
import { type RawBuilder, sql } from "kysely";
import type { Vocabulary } from "../../model/search/reading.ts";
import type { Database } from "../database.ts";
import type { Schema } from "../schema.ts";
import { heldReads } from "./held-reads.ts";
import { ALL_PACKAGES } from "./term-counts.ts";

/** Sorts after every letter. */
export const LAST_CHARACTER = "\u{10ffff}";

type Counts = ReadonlyMap<string, number>;

export function createVocabulary({ read, isIn, changes }: Database): Vocabulary {
  const held = heldReads<Counts>(changes);
  const countsWhere = (key: string, rest: () => RawBuilder<unknown>): Promise<Counts> =>
    held(key, async () => {
      const statement = sql<Schema["term_counts"]>`select term, packages from term_counts where ${rest()}`;
      const { rows } = await statement.execute(read);
      return new Map(rows.map(({ term, packages }) => [term, packages]));
    });

  return {
    async countTerms(wanted) {
      const terms = [ALL_PACKAGES, ...wanted];
      const counts = new Map(await countsWhere(terms.join(" "), () => sql`${isIn("term", terms)}`));
      const total = counts.get(ALL_PACKAGES) ?? 0;
      counts.delete(ALL_PACKAGES);
      return { total, counts };
    },
    commonestTerms: (prefix, limit) =>
      countsWhere(
        `${prefix}* ${limit}`,
        () =>
          sql`term >= ${prefix} and term < ${prefix + LAST_CHARACTER} order by packages desc, term limit ${sql.lit(limit)}`,
      ),
  };
}
