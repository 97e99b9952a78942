// Changes to the full-text index, gathered so that many are written at once.

import { type IndexEntry, monthOf } from "../../model/search/summary.ts";
import { isNameOnly, popularityBucket } from "../../model/search/terms.ts";
import type { Database, Sql } from "../database.ts";
import { type SplitWords, splitWords, type WordEdit, type WordSource } from "./split-words.ts";

export interface Edit {
  id: number;
  old: IndexEntry | null;
  entry: IndexEntry | null;
}

/** Writes a set of changes whose words have been split. */
export type WriteWords = (db: Database, sql: Sql) => Promise<void>;

const bucketOf = (entry: IndexEntry): number => popularityBucket(monthOf(entry));

export const sourceOf = (entry: IndexEntry | null): WordSource | null =>
  entry && [bucketOf(entry), entry.name, entry.description, isNameOnly(entry) ? null : entry.keywords];

const hasSameWords = (a: IndexEntry, b: IndexEntry): boolean =>
  bucketOf(a) === bucketOf(b) &&
  isNameOnly(a) === isNameOnly(b) &&
  a.description === b.description &&
  `${a.keywords}` === `${b.keywords}`;

export const changesWords = ({ old, entry }: Edit): boolean => !old || !entry || !hasSameWords(old, entry);

export class WordChanges {
  size = 0;
  // As text, which the garbage collector need not trace, and which crosses to a thread quickly.
  #batches: string[] = [];

  note(edits: readonly Edit[]): void {
    const batch = edits.map(({ id, old, entry }): WordEdit => [id, sourceOf(old), sourceOf(entry)]);
    this.#batches.push(JSON.stringify(batch));
    this.size += batch.length;
  }

  /** Takes the changes so far. More can be noted while `split` is at work. */
  async take(
    split: (batches: string[]) => SplitWords | Promise<SplitWords> = splitWords,
  ): Promise<WriteWords> {
    this.size = 0;
    const { removed, added } = await split(this.#batches.splice(0));
    return async ({ words }, sql) => {
      if (removed) await words.remove(sql, removed);
      if (added) await words.add(sql, added);
    };
  }
}
