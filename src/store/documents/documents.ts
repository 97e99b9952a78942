// Answers from upstreams, and what was worked out from them, kept by subject and kind.
import DataLoader from "dataloader";
import { inBatches } from "../../model/paging.ts";
import { packJson, unpackJson } from "../../runtime/packed-json.ts";
import type { Database, FoundDocument, Sql } from "../database.ts";
import type { Schema } from "../schema.ts";

const MOST_AT_ONCE = 100;

/** A kind's name and shape are part of the store's format: a new shape takes a new name. */
export interface Kind<T> {
  name: string;
  pack(value: T): Uint8Array;
  unpack(bytes: Uint8Array): T;
}

export const jsonKind = <T>(name: string): Kind<T> => ({ name, pack: packJson, unpack: unpackJson });

export interface Address<T> {
  kind: Kind<T>;
  subject: string;
  key?: string;
}

export interface Stored<T> {
  value: T;
  fetchedAt: number;
  etag: string | null;
}

export type DocumentRow = Schema["documents"];

export function packedRow<T>(
  { kind, subject, key = "" }: Address<T>,
  body: Uint8Array,
  at: number,
): DocumentRow {
  return { subject, kind: kind.name, key, body, etag: null, fetched_at: at };
}

export const documentRow = <T>(address: Address<T>, value: T, at: number): DocumentRow =>
  packedRow(address, address.kind.pack(value), at);

export async function putDocuments(sql: Sql, rows: readonly DocumentRow[]): Promise<void> {
  // One order for every writer, so that two cannot deadlock.
  const ordered = rows.toSorted((a, b) => (a.subject < b.subject ? -1 : Number(a.subject > b.subject)));
  for (const batch of inBatches(ordered, MOST_AT_ONCE)) {
    await sql
      .insertInto("documents")
      .values(batch)
      .onConflict((conflict) =>
        conflict.columns(["subject", "kind", "key"]).doUpdateSet(({ ref }) => ({
          body: ref("excluded.body"),
          etag: ref("excluded.etag"),
          fetched_at: ref("excluded.fetched_at"),
        })),
      )
      .execute();
  }
}

export interface Documents {
  get<T>(address: Address<T>): Promise<Stored<T> | null>;
  /** By subject. */
  getMany<T>(kind: Kind<T>, subjects: readonly string[], key?: string): Promise<Map<string, Stored<T>>>;
  put(rows: readonly DocumentRow[]): Promise<void>;
  /** Reads and rewrites documents with no other writer in between. */
  update<T>(
    kind: Kind<T>,
    changes: ReadonlyMap<string, (old: T | undefined) => T>,
    at: number,
  ): Promise<void>;
  remove(kindName: string, subjects: readonly string[]): Promise<void>;
  /** Marks a document as confirmed unchanged. */
  touch<T>(address: Address<T>, at: number): Promise<void>;
}

/** A body that has rotted on the disk counts as absent, so that it is fetched again. */
function toStored<T>(kind: Kind<T>, row: FoundDocument): Stored<T> | null {
  try {
    return { value: kind.unpack(row.body), fetchedAt: row.fetched_at, etag: row.etag };
  } catch {
    return null;
  }
}

export function createDocuments(db: Database): Documents {
  const at = <T>({ kind, subject, key = "" }: Address<T>): Pick<DocumentRow, "subject" | "kind" | "key"> => ({
    subject,
    kind: kind.name,
    key,
  });

  // What every request asks for in one turn of the event loop is read together.
  const finder = new DataLoader(db.findDocuments, {
    cache: false,
    maxBatchSize: MOST_AT_ONCE,
    batchScheduleFn: setImmediate,
  });

  async function many<T>(
    sql: Sql,
    kind: Kind<T>,
    subjects: readonly string[],
    key = "",
  ): Promise<Map<string, Stored<T>>> {
    if (subjects.length === 0) return new Map();
    const rows = await sql
      .selectFrom("documents")
      .select(["subject", "body", "etag", "fetched_at"])
      .where(db.isIn("subject", subjects))
      .where((row) => row.and({ kind: kind.name, key }))
      .execute();
    const bySubject = new Map<string, Stored<T>>();
    for (const row of rows) {
      const stored = toStored(kind, row);
      if (stored) bySubject.set(row.subject, stored);
    }
    return bySubject;
  }

  async function get<T>({ kind, subject, key = "" }: Address<T>): Promise<Stored<T> | null> {
    const row = await finder.load([subject, kind.name, key]);
    return row ? toStored(kind, row) : null;
  }

  return {
    get,
    async getMany(kind, subjects, key) {
      const [subject] = subjects;
      if (subject === undefined || subjects.length > 1) return many(db.read, kind, subjects, key);
      const stored = await get({ kind, subject, key });
      return new Map(stored ? [[subject, stored]] : []);
    },
    put: (rows) => db.write((sql) => putDocuments(sql, rows)),
    update: (kind, changes, time) =>
      db.write(async (sql) => {
        const old = await many(sql, kind, [...changes.keys()]);
        const rows = [...changes].map(([subject, change]) =>
          documentRow({ kind, subject }, change(old.get(subject)?.value), time),
        );
        await putDocuments(sql, rows);
      }, `documents ${kind.name}`),
    async remove(kindName, subjects) {
      await db.write((sql) =>
        sql
          .deleteFrom("documents")
          .where(db.isIn("subject", subjects))
          .where("kind", "=", kindName)
          .execute(),
      );
    },
    async touch(address, time) {
      await db.write((sql) =>
        sql
          .updateTable("documents")
          .set({ fetched_at: time })
          .where((row) => row.and(at(address)))
          .execute(),
      );
    },
  };
}
