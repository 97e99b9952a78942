// The full-text index that each database provides. Terms hold only letters and digits.
import type { Expression, RawBuilder, SqlBool } from "kysely";
import type { Sql } from "./database.ts";

export interface WordKey {
  id: number;
  bucket: number;
}

export interface IndexedWords extends WordKey {
  name: readonly string[];
  text: readonly string[];
}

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
  add(sql: Sql, rows: readonly IndexedWords[]): Promise<void>;
  remove(sql: Sql, rows: readonly WordKey[]): Promise<void>;
  /** Runs work that adds a great many rows, in whatever way suits that. */
  inBulk<T>(sql: Sql, work: () => Promise<T>): Promise<T>;
  /** A statement for the `packages` rows among the `depth` most popular matches that pass `filter`, in that order. */
  select(query: WordQuery, depth: number, filter: Expression<SqlBool>): RawBuilder<unknown>;
}
