// Appends to files in batches. No file stays open, so it can be moved or removed at any time.
import { builtin } from "./builtin.ts";

const BATCH_LENGTH = 64 * 1024;
const fs = builtin("node:fs");
const paths = builtin("node:path");

/** By path, so that two transports on one file keep their lines in order. */
const batches = new Map<string, string>();
let exitState: "unwatched" | "watched" | "exiting" = "unwatched";

function flushAtExit(): void {
  exitState = "exiting";
  for (const path of batches.keys()) {
    try {
      flushFile(path);
    } catch (error) {
      console.error(`loggo: could not write to ${path}:`, error);
    }
  }
}

/** Creates the file and its folder, so that a wrong path fails now. Returns the absolute path. */
export function prepareFile(path: string): string {
  if (typeof path !== "string" || !path) throw new TypeError('"path" must be the name of a file.');
  if (!fs || !paths) throw new Error('"path" needs a file system: Node 20.16 or later.');
  const absolute = paths.resolve(path);
  try {
    fs.mkdirSync(paths.dirname(absolute), { recursive: true });
    fs.appendFileSync(absolute, "");
  } catch (cause) {
    throw new Error(`"path" cannot be written: ${(cause as Error).message}`, { cause });
  }
  if (exitState === "unwatched") {
    exitState = "watched";
    process.once("exit", flushAtExit);
  }
  return absolute;
}

export function appendLine(path: string, line: string): void {
  const batch = `${batches.get(path) ?? ""}${line}\n`;
  batches.set(path, batch);
  if (batch.length >= BATCH_LENGTH || exitState === "exiting") flushFile(path);
}

export function flushFile(path: string): void {
  const batch = batches.get(path);
  if (batch === undefined) return;
  batches.delete(path);
  fs?.appendFileSync(path, batch);
}
