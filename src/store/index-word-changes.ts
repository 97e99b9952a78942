// Changes to the full-text index, gathered so that many are written at once.
import { popularityBucket, textTerms, wordsOf } from "../model/search/terms.ts";
import { type IndexEntry, monthOf } from "../model/summary.ts";
import type { Database, Sql } from "./database.ts";
import type { IndexedWords } from "./index-words.ts";

const bucketOf = (entry: IndexEntry): number => popularityBucket(monthOf(entry));

const indexedWords = (id: number, entry: IndexEntry): IndexedWords => ({
  id,
  bucket: bucketOf(entry),
  name: wordsOf(entry.name).join(" "),
  text: textTerms(entry).join(" "),
});

export const hasSameWords = (a: IndexEntry, b: IndexEntry): boolean =>
  bucketOf(a) === bucketOf(b) && a.description === b.description && `${a.keywords}` === `${b.keywords}`;

export class WordChanges {
  #removed: IndexedWords[] = [];
  #added = new Map<number, IndexedWords>();

  get size(): number {
    return this.#removed.length + this.#added.size;
  }

  note(id: number, old: IndexEntry | null, entry: IndexEntry | null): void {
    if (old && !this.#added.delete(id)) this.#removed.push(indexedWords(id, old));
    if (entry) this.#added.set(id, indexedWords(id, entry));
  }

  async write({ words }: Database, sql: Sql): Promise<void> {
    if (this.#removed.length > 0) await words.remove(sql, this.#removed);
    if (this.#added.size > 0) await words.add(sql, [...this.#added.values()]);
    this.#removed = [];
    this.#added = new Map();
  }
}
