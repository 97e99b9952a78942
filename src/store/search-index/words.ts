// The full-text index that each database provides. Terms hold only letters and digits.
import type { Expression, RawBuilder, SqlBool } from "kysely";
import type { Sql } from "../database.ts";

/** A key has its bucket below its id, as a number that small is far quicker to print. */
export const BUCKET_SPAN = 128;

/**
 * For each field, a JSON object from each package's key to its terms, with spaces between them. They are in order of
 * bucket, then id: FTS5 starts a new segment whenever a row sorts before the last.
 */
export type IndexedWords = Record<WordQuery["field"], string>;

/** Met when all the terms of any one alternative are there. */
export type Alternatives = readonly (readonly string[])[];

export interface WordQuery {
  field: "name" | "text";
  /** Each must be met. */
  all: readonly Alternatives[];
  /** The start of one more word. */
  prefix?: string;
}

export interface WordIndex {
  /** Where it is set, a longer prefix takes time in proportion to its matches, however few are wanted. */
  readonly longestIndexedPrefix?: number;
  add(sql: Sql, words: IndexedWords): Promise<void>;
  /** Takes the words just as they were added. */
  remove(sql: Sql, words: IndexedWords): Promise<void>;
  /** Runs work that adds a great many rows, in whatever way suits that. */
  inBulk(sql: Sql, work: () => Promise<void>): Promise<void>;
  /** One short step of tidying after many small additions. False once there is no more to do. */
  compact(sql: Sql): Promise<boolean>;
  /** A statement for each text `term` and the number of `packages` that hold it. Reads the whole index. */
  readonly countAllTerms: RawBuilder<unknown>;
  /** A statement for `columns` of the `packages` among the `depth` most popular matches that pass `filter`, in that order. */
  select(
    query: WordQuery,
    depth: number,
    filter: Expression<SqlBool>,
    columns: RawBuilder<unknown>,
  ): RawBuilder<unknown>;
}
