// The only door to the file system. It imports nothing, so a bundle for browsers needs no shims.
import type * as fs from "node:fs";

function fileSystem(): typeof fs {
  const found = globalThis.process?.getBuiltinModule?.("node:fs");
  if (found) return found;
  throw new Error("Reading a path needs Node.js 20.16 or later. Elsewhere, pass bytes or parsed values.");
}

/** Names the path, which Node leaves out of some errors, and keeps the error's `code`. */
function withPath(error: unknown, path: string): unknown {
  if (error instanceof Error && !error.message.includes(path)) error.message += `: ${path}`;
  return error;
}

export async function readFile(path: string): Promise<Uint8Array> {
  const { promises } = fileSystem();
  try {
    return await promises.readFile(path);
  } catch (error) {
    throw withPath(error, path);
  }
}

export async function* streamFile(path: string): AsyncGenerator<Uint8Array> {
  const { createReadStream } = fileSystem();
  try {
    yield* createReadStream(path);
  } catch (error) {
    throw withPath(error, path);
  }
}
