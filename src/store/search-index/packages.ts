// The index of packages, and the writes that must change it together with a package's documents.

import type { PackageName } from "../../model/package/names.ts";
import { inBatches } from "../../model/paging.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import type { Pool } from "../../runtime/pool.ts";
import type { Database, Sql } from "../database.ts";
import { type DocumentRow, putDocuments } from "../documents/documents.ts";
import { ORIGINS } from "../origins.ts";
import type { Schema } from "../schema.ts";
import { addCatalogueCounts, type CatalogueCounts } from "./catalogue-counts.ts";
import { toEntry } from "./rows.ts";
import { changeEntries, changeEntriesInBulk, type EntryChange, INDEX_LOCK } from "./writer.ts";

type RelationKind = Schema["relations"]["kind"];

export interface PackageWrite {
  name: PackageName;
  /** Whether the registry has it. */
  exists: boolean;
  entry: EntryChange;
  relations: { kind: RelationKind; target: string }[];
  /** Kinds of document to drop before `documents` are put. */
  outdatedKinds: string[];
  documents: DocumentRow[];
}

export interface Packages {
  entries(names: readonly string[]): Promise<Map<PackageName, IndexEntry>>;
  change(changes: ReadonlyMap<PackageName, EntryChange>): Promise<void>;
  /** Every batch in one transaction. Gives the number of packages added. */
  changeInBulk(batches: AsyncIterable<ReadonlyMap<PackageName, EntryChange>>, pool: Pool): Promise<number>;
  /** Gives the number of packages added. */
  addCounts(counts: CatalogueCounts): Promise<number>;
  /** One short step of tidying after many additions. False once there is no more to do. */
  compact(): Promise<boolean>;
  /** Like `change`, and replaces what it is known to depend on. */
  describe(name: PackageName, entry: EntryChange, dependencies: readonly string[]): Promise<void>;
  save(write: PackageWrite): Promise<void>;
  /** The packages that depend on a name or are maintained by it, most downloaded first. */
  relatedTo(
    kind: RelationKind,
    target: string,
    slice: { offset: number; limit: number },
  ): Promise<IndexEntry[]>;
  countRelatedTo(kind: RelationKind, target: string): Promise<number>;
  namesInScope(scope: string): Promise<PackageName[]>;
}

async function addRelations(
  sql: Sql,
  name: PackageName,
  relations: PackageWrite["relations"],
): Promise<void> {
  for (const batch of inBatches(relations, 500)) {
    const rows = batch.map((relation) => ({ ...relation, name }));
    await sql
      .insertInto("relations")
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export function createPackages(db: Database): Packages {
  return {
    async entries(names) {
      const rows = await db
        .readFrom(names)
        .selectFrom("packages")
        .selectAll()
        .where(db.isIn("name", names))
        .execute();
      return new Map(rows.map(toEntry).map((entry) => [entry.name, entry]));
    },
    async change(all) {
      const { subjects: concealed } = await db.origins.concealed();
      const changes = new Map([...all].filter(([name]) => !concealed.has(name)));
      const write = async (sql: Sql): Promise<void> => {
        await changeEntries(db, sql, changes);
        await db.origins.record(sql, [...changes.keys()]);
      };
      await db.writeTo([...changes.keys()], write, INDEX_LOCK);
    },
    changeInBulk: (batches, pool) =>
      db.write((sql) => changeEntriesInBulk(db, sql, batches, pool), INDEX_LOCK),
    async addCounts(given) {
      const { subjects: concealed } = await db.origins.concealed();
      const counts = given.counts.filter(([name]) => !concealed.has(name));
      return db.write((sql) => addCatalogueCounts(db, sql, { ...given, counts }), INDEX_LOCK);
    },
    compact: () => db.writeTo([], db.words.compact, INDEX_LOCK),
    async describe(name, entry, dependencies) {
      if ((await db.origins.concealed()).subjects.has(name)) return;
      const write = async (sql: Sql): Promise<void> => {
        await sql.deleteFrom("relations").where("name", "=", name).where("kind", "=", "dependency").execute();
        await addRelations(
          sql,
          name,
          dependencies.map((target) => ({ kind: "dependency", target })),
        );
        await changeEntries(db, sql, new Map([[name, entry]]));
        await db.origins.record(sql, [name]);
      };
      await db.writeTo([name], write, INDEX_LOCK);
    },
    async save({ name, entry, relations, outdatedKinds, documents, exists }) {
      const concealed = (await db.origins.concealed()).subjects.has(name);
      if (concealed && !exists) return;
      const write = async (sql: Sql): Promise<void> => {
        await (concealed ? db.origins.release(sql, name) : db.origins.record(sql, [name]));
        await sql
          .deleteFrom("documents")
          .where("subject", "=", name)
          .where(db.isIn("kind", outdatedKinds))
          .execute();
        await putDocuments(sql, documents);
        await sql.deleteFrom("relations").where("name", "=", name).execute();
        await addRelations(sql, name, relations);
        await changeEntries(db, sql, new Map([[name, concealed ? () => entry(null) : entry]]));
      };
      await db.writeTo(concealed ? [name, ORIGINS] : [name], write, INDEX_LOCK);
    },
    async relatedTo(kind, target, { offset, limit }) {
      const rows = await db.read
        .selectFrom("relations")
        .innerJoin("packages", "packages.name", "relations.name")
        .selectAll("packages")
        .where((row) => row.and({ kind, target }))
        .orderBy("month", (order) => order.desc().nullsLast())
        .orderBy("packages.name")
        .limit(limit)
        .offset(offset)
        .execute();
      return rows.map(toEntry);
    },
    async countRelatedTo(kind, target) {
      const { count } = await db.read
        .selectFrom("relations")
        .select(({ fn }) => fn.countAll<number>().as("count"))
        .where((row) => row.and({ kind, target }))
        .executeTakeFirstOrThrow();
      return count;
    },
    async namesInScope(scope) {
      // "0" is the character after "/".
      const rows = await db.read
        .selectFrom("packages")
        .select("name")
        .where("name", ">", `@${scope}/`)
        .where("name", "<", `@${scope}0`)
        .execute();
      return rows.map(({ name }) => name as PackageName);
    },
  };
}
