// Gives the write-ahead log's space back to the disk.
import { truncateSync } from "node:fs";
import { DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";

const HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;

/**
 * Cuts off what a rolled-back transaction left after the last commit. SQLite does that only after a checkpoint,
 * for which a full disk has no room. No reader looks past the last commit, and the write lock keeps writers out.
 */
function dropUncommittedFrames(writer: DatabaseSyncInstance, path: string): void {
  const counter = new DatabaseSync(path);
  try {
    writer.exec("begin immediate");
    // A connection that is in a transaction cannot ask this.
    const { busy, log: frames } = counter.prepare("pragma wal_checkpoint(noop)").get();
    const frameBytes = FRAME_HEADER_BYTES + writer.prepare("pragma page_size").get().page_size;
    if (!busy && frames >= 0) truncateSync(`${path}-wal`, HEADER_BYTES + frames * frameBytes);
  } finally {
    if (writer.isTransaction) writer.exec("rollback");
    counter.close();
  }
}

const emptyLog = (writer: DatabaseSyncInstance): boolean =>
  !writer.prepare("pragma wal_checkpoint(truncate)").get().busy;

function succeeds(attempt: () => unknown): boolean {
  try {
    return attempt() !== false;
  } catch {
    return false;
  }
}

/** Moves the log into the file. Where that cannot be done, as on a read-only disk, the next start reads the log. */
export function checkpoint(writer: DatabaseSyncInstance, path: string): void {
  if (succeeds(() => emptyLog(writer))) return;
  if (succeeds(() => dropUncommittedFrames(writer, path))) succeeds(() => emptyLog(writer));
}
