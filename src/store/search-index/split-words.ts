// The words under which packages are indexed, in forms that are cheap to pass between threads and to a database.
import type { PackageName } from "../../model/package/names.ts";
import { textTerms, wordsOf } from "../../model/search/terms.ts";
import { BUCKET_SPAN, type IndexedWords } from "./words.ts";

/** Without keywords, not even none, it is indexed by its name alone. */
export type WordSource = [
  bucket: number,
  name: PackageName,
  description: string | null,
  keywords: string[] | null,
];

export type WordEdit = [id: number, old: WordSource | null, now: WordSource | null];

export type SplitWords = Record<"removed" | "added", IndexedWords | null>;

interface Split {
  id: number;
  bucket: number;
  name: string;
  text: string | null;
}

const split = (id: number, [bucket, name, description, keywords]: WordSource): Split => ({
  id,
  bucket,
  name: wordsOf(name).join(" "),
  text: keywords ? textTerms({ name, description, keywords }).join(" ") : null,
});

function toWords(rows: Split[]): IndexedWords | null {
  rows.sort((a, b) => a.bucket - b.bucket || a.id - b.id);
  const field = (name: keyof IndexedWords, among: readonly Split[]): string =>
    `{${among.map((row) => `"${row.id * BUCKET_SPAN + row.bucket}":"${row[name]}"`).join(",")}}`;
  const withText = rows.filter(({ text }) => text !== null);
  return rows.length > 0 ? { name: field("name", rows), text: field("text", withText) } : null;
}

/** What the edits come to, in their order. */
export function splitEdits(edits: readonly WordEdit[]): SplitWords {
  const removed: Split[] = [];
  const added = new Map<number, Split>();
  for (const [id, old, now] of edits) {
    if (old && !added.delete(id)) removed.push(split(id, old));
    if (now) added.set(id, split(id, now));
  }
  return { removed: toWords(removed), added: toWords([...added.values()]) };
}

/** Each batch is a `WordEdit[]` as JSON. */
export const splitWords = (batches: readonly string[]): SplitWords =>
  splitEdits(batches.flatMap((batch): WordEdit[] => JSON.parse(batch)));
