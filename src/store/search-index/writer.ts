// Changes to the index, with its words and counts kept in step. Call inside a write that holds INDEX_LOCK.
import type { PackageName } from "../../model/package/names.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import type { Pool, Task } from "../../runtime/pool.ts";
import type { Database, Sql } from "../database.ts";
import { insertRows } from "./insert.ts";
import { type PackageRow, toEntry, toRow } from "./rows.ts";
import type { SplitWords } from "./split-words.ts";
import { CountChanges, recountTerms } from "./term-counts.ts";
import { changesWords, type Edit, WordChanges, type WriteWords } from "./word-changes.ts";

export const INDEX_LOCK = "index";

const MOST_WORD_CHANGES_HELD = 20_000;
const SPLIT: Task<string[], SplitWords> = {
  worker: "split-words-worker",
  beside: import.meta.url,
  timeoutMs: 300_000,
  memoryMb: 512,
};

/** Gives the new entry, or `null` for none. */
export type EntryChange = (old: IndexEntry | null) => IndexEntry | null;

type Changes = ReadonlyMap<PackageName, EntryChange>;

/** 0 when the index is empty. */
export async function lastIdIn(sql: Sql): Promise<number> {
  const last = await sql
    .selectFrom("packages")
    .select("id")
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  return last?.id ?? 0;
}

async function editsOf(db: Database, sql: Sql, changes: Changes): Promise<Edit[]> {
  const names = db.isIn("name", [...changes.keys()]);
  const rows = await sql.selectFrom("packages").selectAll().where(names).execute();
  const rowsByName = new Map(rows.map((row) => [row.name, row]));
  let lastId = await lastIdIn(sql);
  const edits: Edit[] = [];
  for (const [name, change] of changes) {
    const row = rowsByName.get(name);
    const old = row ? toEntry(row) : null;
    const entry = change(old);
    if (entry !== old) edits.push({ id: row?.id ?? ++lastId, old, entry });
  }
  return edits;
}

async function writeRows(
  db: Database,
  sql: Sql,
  edits: readonly Edit[],
  counts: CountChanges,
): Promise<void> {
  const replaced: string[] = [];
  const rows: PackageRow[] = [];
  for (const { id, old, entry } of edits) {
    if (old) {
      counts.notePools(old, -1);
      replaced.push(old.name);
    }
    if (entry) {
      counts.notePools(entry, 1);
      rows.push(toRow(id, entry));
    }
  }
  if (replaced.length > 0) await sql.deleteFrom("packages").where(db.isIn("name", replaced)).execute();
  await insertRows(db, sql, rows);
}

export async function changeEntries(db: Database, sql: Sql, changes: Changes): Promise<void> {
  const [words, counts] = [new WordChanges(), new CountChanges()];
  const edits = await editsOf(db, sql, changes);
  await writeRows(db, sql, edits, counts);
  const reworded = edits.filter(changesWords);
  words.note(reworded);
  for (const { old, entry } of reworded) {
    if (old) counts.noteTerms(old, -1);
    if (entry) counts.noteTerms(entry, 1);
  }
  await (await words.take())(db, sql);
  await counts.write(db, sql);
}

/** For any number of changes, in constant memory. Gives the number of packages added. */
export async function changeEntriesInBulk(
  db: Database,
  sql: Sql,
  batches: AsyncIterable<Changes>,
  pool: Pool,
): Promise<number> {
  const [words, counts] = [new WordChanges(), new CountChanges()];
  let splitting: Promise<WriteWords> | undefined;
  let added = 0;
  async function writeAll(): Promise<void> {
    for await (const changes of batches) {
      const edits = await editsOf(db, sql, changes);
      await writeRows(db, sql, edits, counts);
      words.note(edits.filter(changesWords));
      added += edits.filter(({ old }) => !old).length;
      if (words.size < MOST_WORD_CHANGES_HELD) continue;
      const write = await splitting;
      splitting = words.take((edits) => pool.run(SPLIT, edits));
      // It is awaited later, unless the import has failed by then.
      splitting.catch(() => {});
      await write?.(db, sql);
    }
    for (const write of await Promise.all([splitting, words.take()])) await write?.(db, sql);
  }
  await db.words.inBulk(sql, writeAll);
  await counts.write(db, sql);
  await recountTerms(db, sql);
  return added;
}
