// What SQLite and PostgreSQL each provide. Everything else in the store is written once for both.

import type { Expression, Kysely, SqlBool } from "kysely";
import type { Pacer } from "../model/pacer.ts";
import type { ChangeLog } from "./change-log.ts";
import type { JobQueues, Queue } from "./job-queues.ts";
import type { Origins } from "./origins.ts";
import type { Schema } from "./schema.ts";
import type { WordIndex } from "./search-index/words.ts";

export type Sql = Kysely<Schema>;

/** The store cannot do what was asked. The message says why, and holds no credentials. */
export class StoreError extends Error {}

/** About what a document takes beside its body: its key, twice, and the row's header. */
export const DOCUMENT_OVERHEAD_BYTES = 150;

export type DocumentKey = readonly [subject: string, kind: string, key: string];

export type FoundDocument = Pick<
  Schema["documents"],
  "body" | "etag" | "fetched_at" | "shape" | "provisional"
>;

export interface WriteOptions {
  /** Writers that name the same lock take turns. */
  lock: string | undefined;
  /** `null` for a write that may concern any subject. */
  subjects: readonly string[] | null;
}

export interface Connection {
  readonly dialect: "sqlite" | "postgres";
  /** For reading only. */
  readonly read: Sql;
  /** For a read that another one waits for while it holds a connection of `read`. */
  readonly nestedRead: Sql;
  /** One result for each key, in their order. */
  findDocuments(keys: readonly DocumentKey[]): Promise<(FoundDocument | undefined)[]>;
  /** Runs in one transaction. */
  write<T>(work: (sql: Sql) => Promise<T>, options: WriteOptions): Promise<T>;
  /** Reads the store as it was at one instant, however long that takes, and holds up no writer. */
  snapshot<T>(work: (sql: Sql) => Promise<T>): Promise<T>;
  /** How far the store is over `cap`, or 0. Space that is free for reuse is not counted. */
  bytesOver(cap: number): Promise<number>;
  /** Gives free space back to the disk, where the database does not see to that itself. */
  shrink(): Promise<void>;
  /** Whether a read has met damage, after which nothing more is written. A server finds its own. */
  isDamaged?(): boolean;
  readonly changes: ChangeLog;
  /** `column in (values)` as one parameter, however many values there are. */
  isIn(column: string, values: readonly string[]): Expression<SqlBool>;
  readonly words: WordIndex;
  /** Set when rate limits are shared between processes. */
  readonly pacer?: Pacer;
  /** Set when jobs are shared between processes. */
  readonly openJobQueues?: (queues: readonly Queue[]) => Promise<JobQueues>;
  close(): Promise<void>;
}

/**
 * A subject is a package, an `@account`, or a name such as `:watches` for a whole table. What was worked out from
 * `readFrom` holds until one of its subjects is written; what was worked out from `read`, until any write.
 */
export interface Database extends Omit<Connection, "write" | "nestedRead"> {
  readonly origins: Origins;
  readFrom(subjects: readonly string[]): Sql;
  /** Runs in one transaction, and ends all that is cached. Writers that name the same `lock` take turns. */
  write<T>(work: (sql: Sql) => Promise<T>, lock?: string): Promise<T>;
  /** Like `write`, but ends only what was read from these subjects. */
  writeTo<T>(subjects: readonly string[], work: (sql: Sql) => Promise<T>, lock?: string): Promise<T>;
}
