// Changes to the index, with its full-text words kept in step. Call inside a write that holds INDEX_LOCK.
import type { PackageName } from "../model/names.ts";
import { nameTerms, popularityBucket, textTerms } from "../model/search/terms.ts";
import { type IndexEntry, monthOf } from "../model/summary.ts";
import type { Database, IndexedWords, Sql } from "./database.ts";
import { type PackageRow, toEntry, toRow } from "./index-rows.ts";

export const INDEX_LOCK = "index";

/** Gives the new entry, or `null` for none. */
export type EntryChange = (old: IndexEntry | null) => IndexEntry | null;

const wordsOf = (id: number, entry: IndexEntry): IndexedWords => ({
  id,
  bucket: popularityBucket(monthOf(entry)),
  name: nameTerms(entry.name),
  text: textTerms(entry),
});

const wordSource = (entry: IndexEntry | null): string =>
  entry ? `${popularityBucket(monthOf(entry))} ${entry.description} ${entry.keywords}` : "";

async function writeRow(sql: Sql, old: PackageRow | undefined, entry: IndexEntry): Promise<number> {
  if (!old)
    return (await sql.insertInto("packages").values(toRow(entry)).returning("id").executeTakeFirstOrThrow())
      .id;
  await sql.updateTable("packages").set(toRow(entry)).where("id", "=", old.id).execute();
  return old.id;
}

export async function changeEntries(
  db: Database,
  sql: Sql,
  changes: ReadonlyMap<PackageName, EntryChange>,
): Promise<void> {
  const rows = await sql
    .selectFrom("packages")
    .selectAll()
    .where(db.isIn("name", [...changes.keys()]))
    .execute();
  const rowsByName = new Map(rows.map((row) => [row.name, row]));
  const outdated: { id: number; bucket: number }[] = [];
  const added: IndexedWords[] = [];
  for (const [name, change] of changes) {
    const row = rowsByName.get(name);
    const old = row ? toEntry(row) : null;
    const entry = change(old);
    if (entry === old) continue;
    const reindex = wordSource(old) !== wordSource(entry);
    if (row && reindex) outdated.push({ id: row.id, bucket: popularityBucket(row.month) });
    if (entry) {
      const id = await writeRow(sql, row, entry);
      if (reindex) added.push(wordsOf(id, entry));
    } else await sql.deleteFrom("packages").where("name", "=", name).execute();
  }
  if (outdated.length > 0) await db.words.remove(sql, outdated);
  if (added.length > 0) await db.words.add(sql, added);
}
