// Changes to the full-text index, gathered so that many are written at once.
import { popularityBucket, type Worded } from "../model/search/terms.ts";
import { type IndexEntry, monthOf } from "../model/summary.ts";
import type { Database, Sql } from "./database.ts";
import type { IndexedWords } from "./index-words.ts";
import { type Split, splitWords } from "./split-words.ts";

interface Noted {
  id: number;
  bucket: number;
  worded: Worded;
}

/** Writes a set of changes whose words have been split. */
export type WriteWords = (db: Database, sql: Sql) => Promise<void>;

const bucketOf = (entry: IndexEntry): number => popularityBucket(monthOf(entry));

const noted = (id: number, entry: IndexEntry): Noted => ({
  id,
  bucket: bucketOf(entry),
  worded: { name: entry.name, description: entry.description, keywords: entry.keywords },
});

export const hasSameWords = (a: IndexEntry, b: IndexEntry): boolean =>
  bucketOf(a) === bucketOf(b) && a.description === b.description && `${a.keywords}` === `${b.keywords}`;

export class WordChanges {
  #removed: Noted[] = [];
  #added = new Map<number, Noted>();

  get size(): number {
    return this.#removed.length + this.#added.size;
  }

  note(id: number, old: IndexEntry | null, entry: IndexEntry | null): void {
    if (old && !this.#added.delete(id)) this.#removed.push(noted(id, old));
    if (entry) this.#added.set(id, noted(id, entry));
  }

  /** Takes the changes so far. More can be noted while `split` is at work. */
  async take(split: Split = splitWords): Promise<WriteWords> {
    const removedCount = this.#removed.length;
    const all = [...this.#removed, ...this.#added.values()];
    this.#removed = [];
    this.#added = new Map();
    const lines = await split(all.map(({ worded }) => worded));
    const [names, texts] = [lines.names.split("\n"), lines.texts.split("\n")];
    const rows = all.map(
      ({ id, bucket }, at): IndexedWords => ({ id, bucket, name: names[at] ?? "", text: texts[at] ?? "" }),
    );
    return async ({ words }, sql) => {
      if (removedCount > 0) await words.remove(sql, rows.slice(0, removedCount));
      if (rows.length > removedCount) await words.add(sql, rows.slice(removedCount));
    };
  }
}
