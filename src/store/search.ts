// Draws candidates for a search from the index.
import { type Expression, expressionBuilder, type SqlBool, sql } from "kysely";
import type { IndexEntry } from "../model/summary.ts";
import type { Database, WordQuery } from "./database.ts";
import { type PackageRow, toEntry } from "./index-rows.ts";
import type { Schema } from "./schema.ts";

export interface RowFilter {
  license?: string;
  typed?: boolean;
  publishedSince?: string;
}

export interface SearchIndex {
  /** Packages whose name, without case or punctuation, is one of `keys`. */
  byKeys(keys: readonly string[]): Promise<IndexEntry[]>;
  /** The most popular matches. */
  byWords(query: WordQuery, limit: number, filter?: RowFilter): Promise<IndexEntry[]>;
}

function conditionOf({ license, typed, publishedSince }: RowFilter): Expression<SqlBool> {
  const row = expressionBuilder<Schema, "packages">();
  const pattern = `%${license?.toLowerCase().replace(/[\\%_]/g, "\\$&")}%`;
  return row.and([
    ...(license ? [sql<SqlBool>`lower(licenses) like ${pattern} escape '\\'`] : []),
    ...(typed ? [row("types", "in", ["bundled", "definitely-typed"])] : []),
    ...(publishedSince ? [row("published", ">=", publishedSince)] : []),
  ]);
}

export const createSearchIndex = (db: Database): SearchIndex => ({
  async byKeys(keys) {
    if (keys.length === 0) return [];
    return (await db.read.selectFrom("packages").selectAll().where(db.isIn("name_key", keys)).execute()).map(
      toEntry,
    );
  },
  async byWords(query, limit, filter = {}) {
    if (query.terms.length === 0 && !query.prefix) return [];
    const { rows } = await db.words.select(query, conditionOf(filter), limit).execute(db.read);
    return (rows as PackageRow[]).map(toEntry);
  },
});
