// Answers from upstreams, and what was worked out from them, kept by subject and kind.

import DataLoader from "dataloader";
import { inBatches } from "../../model/paging.ts";
import { packJson, unpackJson } from "../../runtime/packed-json.ts";
import { noteRead } from "../../runtime/reads.ts";
import type { Database, DocumentKey, FoundDocument, Sql } from "../database.ts";
import type { Schema } from "../schema.ts";

const MOST_AT_ONCE = 100;

/** A kind's name and shapes are part of the store's format. */
export interface Kind<T> {
  name: string;
  /** 1 if absent. Raise it when the value's shape changes. */
  shape?: number;
  /** Reads the body of an earlier shape. Without it, such a document counts as absent. */
  upgrade?(bytes: Uint8Array, shape: number): T;
  pack(value: T): Uint8Array;
  unpack(bytes: Uint8Array): T;
}

/** `upgrade` is given the JSON of an earlier shape. */
export const jsonKind = <T>(
  name: string,
  { shape, upgrade }: { shape?: number; upgrade?(old: never, shape: number): T } = {},
): Kind<T> => ({
  name,
  shape,
  pack: packJson,
  unpack: unpackJson,
  upgrade: upgrade && ((bytes, old) => upgrade(unpackJson<never>(bytes), old)),
});

export interface Address<T> {
  kind: Kind<T>;
  subject: string;
  key?: string;
}

export interface Stored<T> {
  value: T;
  fetchedAt: number;
  etag: string | null;
  /** Stored in an earlier shape, so due to be fetched again. */
  upgraded: boolean;
  provisional: boolean;
}

export type DocumentRow = Schema["documents"];

export function packedRow<T>(
  { kind, subject, key = "" }: Address<T>,
  body: Uint8Array,
  at: number,
): DocumentRow {
  return {
    subject,
    kind: kind.name,
    key,
    body,
    etag: null,
    fetched_at: at,
    shape: kind.shape ?? 1,
    provisional: 0,
  };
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
          shape: ref("excluded.shape"),
          provisional: ref("excluded.provisional"),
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
    const shape = kind.shape ?? 1;
    const upgraded = row.shape < shape;
    if (row.shape > shape || (upgraded && !kind.upgrade)) return null;
    const value = upgraded && kind.upgrade ? kind.upgrade(row.body, row.shape) : kind.unpack(row.body);
    // An ETag vouches for the upstream's reply, not for what an earlier release kept of it.
    const etag = upgraded ? null : row.etag;
    return { value, fetchedAt: row.fetched_at, etag, upgraded, provisional: row.provisional === 1 };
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

  async function findVisible(keys: readonly DocumentKey[]): Promise<(FoundDocument | undefined)[]> {
    const rows = await db.findDocuments(keys);
    const { subjects } = await db.origins.concealed();
    return keys.map(([subject], index) => (subjects.has(subject) ? undefined : rows[index]));
  }

  // What every request asks for in one turn of the event loop is read together.
  const finder = new DataLoader(findVisible, {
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
      .select(["subject", "body", "etag", "fetched_at", "shape", "provisional"])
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
    noteRead([subject]);
    const row = await finder.load([subject, kind.name, key]);
    return row ? toStored(kind, row) : null;
  }

  /** What is stored about a concealed subject stays as it is. */
  async function writable(subjects: Iterable<string>): Promise<string[]> {
    const concealed = (await db.origins.concealed()).subjects;
    return [...new Set(subjects)].filter((subject) => !concealed.has(subject));
  }

  return {
    get,
    async getMany(kind, subjects, key) {
      const [subject] = subjects;
      if (subject === undefined || subjects.length > 1)
        return many(db.readFrom(subjects), kind, subjects, key);
      const stored = await get({ kind, subject, key });
      return new Map(stored ? [[subject, stored]] : []);
    },
    async put(rows) {
      const subjects = await writable(rows.map(({ subject }) => subject));
      const allowed = new Set(subjects);
      await db.writeTo(subjects, async (sql) => {
        await putDocuments(
          sql,
          rows.filter(({ subject }) => allowed.has(subject)),
        );
        await db.origins.record(sql, subjects);
      });
    },
    async update(kind, changes, time) {
      const subjects = await writable(changes.keys());
      const allowed = new Set(subjects);
      const rewrite = async (sql: Sql): Promise<void> => {
        const old = await many(sql, kind, subjects);
        const rows = [...changes]
          .filter(([subject]) => allowed.has(subject))
          .map(([subject, change]) => documentRow({ kind, subject }, change(old.get(subject)?.value), time));
        await putDocuments(sql, rows);
        await db.origins.record(sql, subjects);
      };
      await db.writeTo(subjects, rewrite, `documents ${kind.name}`);
    },
    async remove(kindName, subjects) {
      await db.writeTo(subjects, (sql) =>
        sql
          .deleteFrom("documents")
          .where(db.isIn("subject", subjects))
          .where("kind", "=", kindName)
          .execute(),
      );
    },
    async touch(address, time) {
      await db.writeTo([address.subject], (sql) =>
        sql
          .updateTable("documents")
          .set({ fetched_at: time })
          .where((row) => row.and(at(address)))
          .execute(),
      );
    },
  };
}
