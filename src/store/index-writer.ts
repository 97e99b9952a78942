// Changes to the index, with its words and counts kept in step. Call inside a write that holds INDEX_LOCK.
import { CompiledQuery } from "kysely";
import type { PackageName } from "../model/names.ts";
import { inBatches } from "../model/paging.ts";
import { nameTerms, popularityBucket, textTerms } from "../model/search/terms.ts";
import { type IndexEntry, monthOf } from "../model/summary.ts";
import type { Database, Sql } from "./database.ts";
import { CountChanges } from "./index-counts.ts";
import { type PackageRow, toEntry, toRow } from "./index-rows.ts";
import type { IndexedWords, WordKey } from "./index-words.ts";

export const INDEX_LOCK = "index";

const ROWS_IN_A_STATEMENT = 50;
const MOST_COUNTS_HELD = 200_000;

/** Gives the new entry, or `null` for none. */
export type EntryChange = (old: IndexEntry | null) => IndexEntry | null;

type Changes = ReadonlyMap<PackageName, EntryChange>;

interface Edit {
  id: number;
  old: IndexEntry | null;
  entry: IndexEntry | null;
}

const bucketOf = (entry: IndexEntry): number => popularityBucket(monthOf(entry));

const hasSameWords = (a: IndexEntry, b: IndexEntry): boolean =>
  bucketOf(a) === bucketOf(b) && a.description === b.description && `${a.keywords}` === `${b.keywords}`;

async function editsOf(db: Database, sql: Sql, changes: Changes): Promise<Edit[]> {
  const names = db.isIn("name", [...changes.keys()]);
  const rows = await sql.selectFrom("packages").selectAll().where(names).execute();
  const rowsByName = new Map(rows.map((row) => [row.name, row]));
  const last = await sql
    .selectFrom("packages")
    .select("id")
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  let lastId = last?.id ?? 0;
  const edits: Edit[] = [];
  for (const [name, change] of changes) {
    const row = rowsByName.get(name);
    const old = row ? toEntry(row) : null;
    const entry = change(old);
    if (entry !== old) edits.push({ id: row?.id ?? ++lastId, old, entry });
  }
  return edits;
}

/** Written by hand, as the query builder would take longer than the database over a whole catalogue. */
function upsertStatement({ dialect }: Database, columns: readonly string[], rowCount: number): string {
  let place = 0;
  const parameter = (): string => (dialect === "sqlite" ? "?" : `$${++place}`);
  const rows = Array.from({ length: rowCount }, () => `(${columns.map(parameter)})`);
  const changing = columns.filter((column) => !["id", "name", "name_key"].includes(column));
  return `insert into packages (${columns}) values ${rows}
    on conflict (id) do update set ${changing.map((column) => `${column} = excluded.${column}`)}`;
}

async function putRows(db: Database, sql: Sql, rows: readonly PackageRow[]): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  const statements: string[] = [];
  for (const batch of inBatches(rows, ROWS_IN_A_STATEMENT)) {
    const statement = statements[batch.length] ?? upsertStatement(db, columns, batch.length);
    statements[batch.length] = statement;
    const values: unknown[] = [];
    for (const row of batch) values.push(...Object.values(row));
    await sql.executeQuery(CompiledQuery.raw(statement, values));
  }
}

async function apply(db: Database, sql: Sql, edits: readonly Edit[], counts: CountChanges): Promise<void> {
  const rows: PackageRow[] = [];
  const deleted: string[] = [];
  const outdated: WordKey[] = [];
  const added: IndexedWords[] = [];
  for (const { id, old, entry } of edits) {
    if (old) counts.notePools(old, -1);
    if (entry) {
      counts.notePools(entry, 1);
      rows.push(toRow(id, entry));
    } else if (old) deleted.push(old.name);
    if (old && entry && hasSameWords(old, entry)) continue;
    if (old) {
      counts.noteTerms(textTerms(old), -1);
      outdated.push({ id, bucket: bucketOf(old) });
    }
    if (entry) {
      const text = textTerms(entry);
      counts.noteTerms(text, 1);
      added.push({ id, bucket: bucketOf(entry), name: nameTerms(entry.name), text });
    }
  }
  await putRows(db, sql, rows);
  if (deleted.length > 0) await sql.deleteFrom("packages").where(db.isIn("name", deleted)).execute();
  if (outdated.length > 0) await db.words.remove(sql, outdated);
  if (added.length > 0) await db.words.add(sql, added);
}

export async function changeEntries(db: Database, sql: Sql, changes: Changes): Promise<void> {
  const counts = new CountChanges();
  await apply(db, sql, await editsOf(db, sql, changes), counts);
  await counts.write(db, sql);
}

/** For any number of changes, in constant memory. Gives the number of packages added. */
export const changeEntriesInBulk = (
  db: Database,
  sql: Sql,
  batches: AsyncIterable<Changes>,
): Promise<number> =>
  db.words.inBulk(sql, async () => {
    const counts = new CountChanges();
    let added = 0;
    for await (const changes of batches) {
      const edits = await editsOf(db, sql, changes);
      await apply(db, sql, edits, counts);
      added += edits.filter(({ old }) => !old).length;
      if (counts.size > MOST_COUNTS_HELD) await counts.write(db, sql);
    }
    await counts.write(db, sql);
    return added;
  });
