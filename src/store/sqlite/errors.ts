import { StoreError } from "../database.ts";

const BUSY = 5;

const DAMAGED =
  "The store is damaged, or is not a Pkg Stats store. Move it away, then restore a backup or start afresh.";

/** By SQLite's primary result code. */
const MESSAGES: Record<number, string> = {
  [BUSY]: "The store is locked by another process.",
  8: "The store is read-only.",
  10: "The store's disk failed to read or write.",
  11: DAMAGED,
  13: "The store's disk is full.",
  14: "The store cannot be opened. Check the path and its permissions.",
  26: DAMAGED,
};

const codeOf = (error: unknown): number => ((error as { errcode?: number }).errcode ?? 0) & 0xff;

export const isBusy = (error: unknown): boolean => codeOf(error) === BUSY;

/** Faults of the machine become a `StoreError`; a fault in our own SQL stays as it is. */
export function explainSqlite(error: unknown): unknown {
  const message = MESSAGES[codeOf(error)];
  return message ? new StoreError(message, { cause: error }) : error;
}
