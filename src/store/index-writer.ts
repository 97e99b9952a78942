// Changes to the index, with its words and counts kept in step. Call inside a write that holds INDEX_LOCK.
import { CompiledQuery } from "kysely";
import type { PackageName } from "../model/names.ts";
import { inBatches } from "../model/paging.ts";
import type { IndexEntry } from "../model/summary.ts";
import type { Database, Sql } from "./database.ts";
import { CountChanges, recountTerms } from "./index-counts.ts";
import { type PackageRow, toEntry, toRow } from "./index-rows.ts";
import { hasSameWords, WordChanges } from "./index-word-changes.ts";

export const INDEX_LOCK = "index";

const ROWS_IN_A_STATEMENT = 50;
const MOST_WORD_CHANGES_HELD = 20_000;

/** Gives the new entry, or `null` for none. */
export type EntryChange = (old: IndexEntry | null) => IndexEntry | null;

type Changes = ReadonlyMap<PackageName, EntryChange>;

interface Edit {
  id: number;
  old: IndexEntry | null;
  entry: IndexEntry | null;
}

const changesWords = ({ old, entry }: Edit): boolean => !old || !entry || !hasSameWords(old, entry);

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

/** Written as text, as the query builder would take longer than the database over a whole catalogue. */
function insertStatement({ dialect }: Database, columns: readonly string[], rowCount: number): string {
  let place = 0;
  const parameter = (): string => (dialect === "sqlite" ? "?" : `$${++place}`);
  const rows = Array.from({ length: rowCount }, () => `(${columns.map(parameter)})`);
  // A failure ends the whole transaction, so SQLite need not keep a journal to undo this one statement.
  return `insert ${dialect === "sqlite" ? "or fail" : ""} into packages (${columns}) values ${rows}`;
}

async function insertRows(db: Database, sql: Sql, rows: readonly PackageRow[]): Promise<void> {
  const all = Object.keys(rows[0] ?? {}) as (keyof PackageRow)[];
  const columns =
    rows.length > ROWS_IN_A_STATEMENT
      ? all.filter((column) => rows.some((row) => row[column] !== null))
      : all;
  const statements: string[] = [];
  for (const batch of inBatches(rows, ROWS_IN_A_STATEMENT)) {
    const statement = statements[batch.length] ?? insertStatement(db, columns, batch.length);
    statements[batch.length] = statement;
    const values: unknown[] = [];
    for (const row of batch) for (const column of columns) values.push(row[column]);
    await sql.executeQuery(CompiledQuery.raw(statement, values));
  }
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
  for (const { id, old, entry } of edits.filter(changesWords)) {
    words.note(id, old, entry);
    if (old) counts.noteTerms(old, -1);
    if (entry) counts.noteTerms(entry, 1);
  }
  await words.write(db, sql);
  await counts.write(db, sql);
}

/** For any number of changes, in constant memory. Gives the number of packages added. */
export async function changeEntriesInBulk(
  db: Database,
  sql: Sql,
  batches: AsyncIterable<Changes>,
): Promise<number> {
  const [words, counts] = [new WordChanges(), new CountChanges()];
  let added = 0;
  await db.words.inBulk(sql, async () => {
    for await (const changes of batches) {
      const edits = await editsOf(db, sql, changes);
      await writeRows(db, sql, edits, counts);
      for (const { id, old, entry } of edits.filter(changesWords)) words.note(id, old, entry);
      added += edits.filter(({ old }) => !old).length;
      if (words.size >= MOST_WORD_CHANGES_HELD) await words.write(db, sql);
    }
    await words.write(db, sql);
  });
  await counts.write(db, sql);
  await recountTerms(db, sql);
  return added;
}
