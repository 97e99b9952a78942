// Copies the whole store to a file, and loads such a file into either database.

import { createWriteStream, existsSync, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { fileFault } from "../../formats/text/text-file.ts";
import { InputError } from "../../model/input-error.ts";
import { damagedBackup, readBackup, toLines } from "../../store/backup/file.ts";
import { emptyTables, holdsData, insertRows, type Rows, readTables } from "../../store/backup/tables.ts";
import { StoreError } from "../../store/database.ts";
import { INDEX_LOCK } from "../../store/search-index/writer.ts";
import type { Context } from "../context.ts";
import { partialPathOf, removeAbandoned } from "./partial-files.ts";

export interface BackupSummary {
  rows: number;
  packages: number;
  watches: number;
  /** The size of the file. */
  bytes: number;
}

interface Options {
  /** Overwrite an existing file, or a store that holds data. */
  force?: boolean;
}

const WRITE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EISDIR: "it is a folder",
  EACCES: "this user may not write there",
  EPERM: "this user may not write there",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full",
  EFBIG: "the disk takes no file that large",
};

function explainWriteFault(error: unknown, path: string): unknown {
  const fault = WRITE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
  return fault ? new InputError(`${JSON.stringify(path)} cannot be written: ${fault}.`) : error;
}

function createTally(): { note(batch: Rows): void; summary(path: string): BackupSummary } {
  const counts = { rows: 0, packages: 0, watches: 0 };
  return {
    note({ table, rows }) {
      counts.rows += rows.length;
      if (table === "packages" || table === "watches") counts[table] += rows.length;
    },
    summary: (path) => ({ ...counts, bytes: statSync(path).size }),
  };
}

function refuseOverwrite({ settings }: Context, path: string, force: boolean): void {
  const name = JSON.stringify(path);
  if (resolve(path).replace(/-(wal|shm)$/, "") === settings.database)
    throw new InputError(`${name} is the store itself. Name another file.`);
  if (!force && existsSync(path)) throw new InputError(`${name} exists. Name another file, or pass --force.`);
}

/** The file appears only once it is whole. It holds no token, but does hold private packages. */
export async function backup(
  ctx: Context,
  path: string,
  { force = false }: Options = {},
): Promise<BackupSummary> {
  refuseOverwrite(ctx, path, force);
  await removeAbandoned(path);
  const partial = partialPathOf(path);
  const tally = createTally();

  async function* noted(batches: AsyncIterable<Rows>): AsyncIterable<Rows> {
    for await (const batch of batches) {
      tally.note(batch);
      yield batch;
    }
  }

  try {
    await ctx.store.db.snapshot((sql) =>
      pipeline(
        toLines(noted(readTables(sql)), ctx.now()),
        createGzip({ level: 3 }),
        createWriteStream(partial, { mode: 0o600, flush: true }),
      ),
    );
    refuseOverwrite(ctx, path, force);
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw explainWriteFault(error, path);
  }
  return tally.summary(path);
}

/** One transaction: the store becomes the backup, or stays as it was. */
export async function restore(
  ctx: Context,
  path: string,
  { force = false }: Options = {},
): Promise<BackupSummary> {
  const { db } = ctx.store;
  const tally = createTally();
  try {
    await db.write(async (sql) => {
      if (!force && (await holdsData(sql))) {
        throw new InputError(
          "The store already holds data. Name an empty one with --database, or pass --force to replace it.",
        );
      }
      await emptyTables(db, sql);
      let format = 0;
      const batches = readBackup(path, (found) => {
        format = found;
      });
      for await (const batch of batches) {
        await insertRows(db, sql, batch);
        tally.note(batch);
      }
      if (format === 1) await db.origins.assume(sql);
    }, INDEX_LOCK);
  } catch (error) {
    if (error instanceof InputError || error instanceof StoreError) throw error;
    throw fileFault(error, path) ?? damagedBackup(error);
  }
  return tally.summary(path);
}
