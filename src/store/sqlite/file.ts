// Opens the store's file, and looks at it before anything is written, so that a file which is refused stays as it was.
import { accessSync, constants, existsSync, mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";
import { StoreError } from "../database.ts";
import { refuseNewerFormat } from "../migrate.ts";
import { whenUnlocked } from "./driver.ts";
import { DAMAGED } from "./errors.ts";

// Checking a larger file would slow every command. Its damage is found when it is read.
const LARGEST_CHECKED_BYTES = 2_000_000;

export interface StoreFile {
  /** Refuses to write where the disk or the file's permissions do. */
  writer: DatabaseSyncInstance;
  openReader(): DatabaseSyncInstance;
}

function mayWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Readers need the write-ahead log and its index, and would create them. Without a log, the file holds everything. */
function standsAlone(path: string): boolean {
  const log = statSync(`${path}-wal`, { throwIfNoEntry: false });
  return !log || (log.size === 0 && !existsSync(`${path}-shm`));
}

function inspect(handle: DatabaseSyncInstance, path: string): "empty" | "store" {
  const tables = handle.prepare("select name from sqlite_schema").all() as { name: string }[];
  if (tables.length === 0) return "empty";
  if (!tables.some(({ name }) => name === "store_format"))
    throw new StoreError("The file is another program's database. It was not changed.");
  refuseNewerFormat(handle.prepare("select version from store_format").get()?.version ?? 0);
  const isSmall = statSync(path).size <= LARGEST_CHECKED_BYTES;
  if (isSmall && handle.prepare("pragma quick_check(1)").get().quick_check !== "ok")
    throw new StoreError(DAMAGED);
  return "store";
}

async function prepareToWrite(handle: DatabaseSyncInstance, isEmpty: boolean): Promise<void> {
  if (isEmpty)
    await whenUnlocked(() => handle.exec("pragma page_size = 8192; pragma auto_vacuum = incremental"));
  await whenUnlocked(() => handle.exec("pragma journal_mode = wal; pragma synchronous = normal"));
  // A checkpoint waits for the disk and stalls every page, so each is kept to 2 MB.
  handle.exec("pragma wal_autocheckpoint = 250; pragma journal_size_limit = 33554432");
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new StoreError(`The store's folder cannot be made (${(error as NodeJS.ErrnoException).code}).`);
  }
}

export async function openFile(path: string): Promise<StoreFile> {
  makeFolder(dirname(path));
  const readOnly = existsSync(path) && !(mayWrite(path) && mayWrite(dirname(path)));
  const address = readOnly && standsAlone(path) ? new URL("?immutable=1", pathToFileURL(path)) : path;
  const openReader = (): DatabaseSyncInstance => new DatabaseSync(address, { readOnly: true });
  const writer = await whenUnlocked(readOnly ? openReader : () => new DatabaseSync(path));
  try {
    const content = await whenUnlocked(() => inspect(writer, path));
    if (!readOnly) await prepareToWrite(writer, content === "empty");
    return { writer, openReader };
  } catch (error) {
    writer.close();
    throw error;
  }
}
