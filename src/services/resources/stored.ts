// Reads and writes of declared documents that ask no upstream.
import {
  type Address,
  type DocumentRow,
  documentRow,
  type Kind,
  type Stored,
} from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { writeBestEffort } from "./background.ts";

/** Where the values of one kind are kept. A `Resource` is one that can also fetch them. */
export interface DocumentType<Key, T> {
  kind: Kind<T>;
  /** The package or `@account` that it belongs to. Privacy, eviction and the end of cached replies follow it. */
  subject(key: Key): string;
  /** Tells apart the documents of one subject. */
  part?(key: Key): string;
}

export const defineDocument = <Key, T>(type: DocumentType<Key, T>): DocumentType<Key, T> => type;

export const addressOf = <Key, T>(type: DocumentType<Key, T>, key: Key): Required<Address<T>> => ({
  kind: type.kind,
  subject: type.subject(key),
  key: type.part?.(key) ?? "",
});

/** Whatever its age. */
export const readStored = <Key, T>(
  ctx: Context,
  type: DocumentType<Key, T>,
  key: Key,
): Promise<Stored<T> | null> => ctx.store.documents.get(addressOf(type, key));

/** Whatever their age. Keys with nothing stored are absent. */
export async function readManyStored<Key, T>(
  ctx: Context,
  type: DocumentType<Key, T>,
  keys: readonly Key[],
): Promise<Map<Key, Stored<T>>> {
  const all = type.part
    ? await Promise.all(keys.map((key) => readStored(ctx, type, key)))
    : await ctx.store.documents
        .getMany(type.kind, keys.map(type.subject))
        .then((bySubject) => keys.map((key) => bySubject.get(type.subject(key))));
  return new Map(keys.flatMap((key, index) => (all[index] ? [[key, all[index]] as const] : [])));
}

/** Best effort, as these can be fetched or worked out again. */
export function writeStored<Key, T>(
  ctx: Context,
  type: DocumentType<Key, T>,
  entries: Iterable<readonly [Key, T]>,
): Promise<void> {
  const at = ctx.now();
  const rows: DocumentRow[] = Array.from(entries, ([key, value]) =>
    documentRow(addressOf(type, key), value, at),
  );
  return writeBestEffort(ctx, ctx.store.documents.put(rows));
}

/** Rewrites documents with no other writer in between, for a type that has one a subject. Best effort. */
export function updateStored<Key, T>(
  ctx: Context,
  type: DocumentType<Key, T>,
  changes: Iterable<readonly [Key, (old: T | undefined) => T]>,
  at = ctx.now(),
): Promise<void> {
  const bySubject = new Map(Array.from(changes, ([key, change]) => [type.subject(key), change]));
  return writeBestEffort(ctx, ctx.store.documents.update(type.kind, bySubject, at));
}

/** Marks a document as confirmed unchanged. Best effort. */
export const touchStored = <Key, T>(ctx: Context, type: DocumentType<Key, T>, key: Key): Promise<void> =>
  writeBestEffort(ctx, ctx.store.documents.touch(addressOf(type, key), ctx.now()));

export const removeStored = <Key, T>(
  ctx: Context,
  type: DocumentType<Key, T>,
  keys: readonly Key[],
): Promise<void> => ctx.store.documents.remove(type.kind.name, keys.map(type.subject));
