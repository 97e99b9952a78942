import { StoreError } from "../database.ts";

export const DAMAGED =
  "The store is damaged, or is not a Pkg Stats store. Move it away, then restore a backup or start afresh.";

const LOCKED = "The store is locked by another process.";

/** SQLite's primary result code, its own words for that, and ours. */
const FAULTS: [code: number, words: RegExp, message: string][] = [
  [5, /^database is locked/, LOCKED],
  [8, /^attempt to write a readonly database/, "The store is read-only."],
  [10, /^disk I\/O error/, "The store's disk failed to read or write. It may be full."],
  [11, /^database disk image is malformed|^fts5: corrupt/, DAMAGED],
  [13, /^database or disk is full/, "The store's disk is full."],
  [14, /^unable to open database/, "The store cannot be opened. Check the path and its permissions."],
  [26, /^file is not a database/, DAMAGED],
];

/** The driver leaves the code out when a statement that gives rows fails. */
function messageFor(error: unknown): string | undefined {
  const { errcode = 0, message = "" } = error as { errcode?: number; message?: string };
  return FAULTS.find(([code, words]) => code === (errcode & 0xff) || words.test(message))?.[2];
}

export const isBusy = (error: unknown): boolean => messageFor(error) === LOCKED;

export const isDamage = (error: unknown): boolean => messageFor(error) === DAMAGED;

/** Faults of the machine become a `StoreError`; a fault in our own SQL stays as it is. */
export function explainSqlite(error: unknown): unknown {
  const message = messageFor(error);
  return message ? new StoreError(message, { cause: error }) : error;
}
