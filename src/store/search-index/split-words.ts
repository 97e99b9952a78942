// The words under which packages are indexed, in forms that are cheap to pass between threads and to a database.
import type { PackageName } from "../../model/package/names.ts";
import { textTerms, wordsOf } from "../../model/search/terms.ts";
import { BUCKET_SPAN, type IndexedWords } from "./words.ts";

export type WordSource = [bucket: number, name: PackageName, description: string | null, keywords: string[]];

export type WordEdit = [id: number, old: WordSource | null, now: WordSource | null];

export type SplitWords = Record<"removed" | "added", IndexedWords | null>;

interface Split {
  id: number;
  bucket: number;
  name: string;
  text: string;
}

const split = (id: number, [bucket, name, description, keywords]: WordSource): Split => ({
  id,
  bucket,
  name: wordsOf(name).join(" "),
  text: textTerms({ name, description, keywords }).join(" "),
});

function toWords(rows: Split[]): IndexedWords | null {
  rows.sort((a, b) => a.bucket - b.bucket || a.id - b.id);
  const field = (name: keyof IndexedWords): string =>
    `{${rows.map((row) => `"${row.id * BUCKET_SPAN + row.bucket}":"${row[name]}"`).join(",")}}`;
  return rows.length > 0 ? { name: field("name"), text: field("text") } : null;
}

/** What the edits come to, in their order. Each batch is a `WordEdit[]` as JSON. */
export function splitWords(batches: readonly string[]): SplitWords {
  const removed: Split[] = [];
  const added = new Map<number, Split>();
  for (const batch of batches) {
    for (const [id, old, now] of JSON.parse(batch) as WordEdit[]) {
      if (old && !added.delete(id)) removed.push(split(id, old));
      if (now) added.set(id, split(id, now));
    }
  }
  return { removed: toWords(removed), added: toWords([...added.values()]) };
}
