// Adds the counts of the registry's catalogue. Nearly all are of new packages, which need no reading or merging first.
import { CompiledQuery } from "kysely";
import type { Day } from "../../model/day.ts";
import type { PackageName } from "../../model/package/names.ts";
import { inBatches } from "../../model/paging.ts";
import { withCatalogueCount } from "../../model/search/index-entry.ts";
import { squash } from "../../model/search/terms.ts";
import type { Database, Sql } from "../database.ts";
import { splitEdits, type WordEdit } from "./split-words.ts";
import { CountChanges } from "./term-counts.ts";
import { sourceOf } from "./word-changes.ts";
import { changeEntries, type EntryChange, lastIdIn } from "./writer.ts";

const ROWS_IN_A_STATEMENT = 250;

export interface CatalogueCounts {
  counts: readonly (readonly [name: PackageName, month: number])[];
  /** The day of the figures, and that day as an instant. */
  day: Day;
  at: number;
}

/** The row at each index gets `firstId` plus that index. Gives the number of those whose name was not there yet. */
async function insertNew(
  db: Database,
  sql: Sql,
  { counts, day, at }: CatalogueCounts,
  firstId: number,
): Promise<number> {
  function statementFor(rowCount: number): string {
    let place = 0;
    const parameter = (): string => (db.dialect === "sqlite" ? "?" : `$${++place}`);
    const row = (): string => `(${[0, 1, 2, 3].map(parameter)},'${day}',${Math.floor(at)},0,0,0)`;
    const insert = `into packages (id, name, name_key, month, through, counted_at, deprecated, placeholder, verified)
      values ${Array.from({ length: rowCount }, row)}`;
    return db.dialect === "sqlite" ? `insert or ignore ${insert}` : `insert ${insert} on conflict do nothing`;
  }
  const statements: string[] = [];
  let [id, inserted] = [firstId, 0];
  for (const batch of inBatches(counts, ROWS_IN_A_STATEMENT)) {
    const statement = statements[batch.length] ?? statementFor(batch.length);
    statements[batch.length] = statement;
    const values: unknown[] = [];
    for (const [name, month] of batch) values.push(id++, name, squash(name), month);
    inserted += Number((await sql.executeQuery(CompiledQuery.raw(statement, values))).numAffectedRows);
  }
  return inserted;
}

/** Call inside a write that holds INDEX_LOCK. Gives the number of packages added. */
export async function addCatalogueCounts(db: Database, sql: Sql, given: CatalogueCounts): Promise<number> {
  const firstId = (await lastIdIn(sql)) + 1;
  const inserted = await insertNew(db, sql, given, firstId);
  const newRows = sql.selectFrom("packages").select("id").where("id", ">=", firstId);
  const newIds = inserted < given.counts.length && new Set((await newRows.execute()).map(({ id }) => id));
  const [words, terms, known] = [[] as WordEdit[], new CountChanges(), new Map<PackageName, EntryChange>()];
  for (const [index, [name, month]] of given.counts.entries()) {
    if (newIds && !newIds.has(firstId + index)) {
      known.set(name, (old) => withCatalogueCount(old, name, month, given));
      continue;
    }
    const entry = withCatalogueCount(null, name, month, given);
    words.push([firstId + index, null, sourceOf(entry)]);
    terms.notePools(entry, 1);
    terms.noteTerms(entry, 1);
  }
  const { added } = splitEdits(words);
  if (added) await db.words.add(sql, added);
  await terms.write(db, sql);
  if (known.size > 0) await changeEntries(db, sql, known);
  return inserted;
}
