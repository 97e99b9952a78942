// Streams a file, gzipped or not, as text or as lines, in constant memory.
import { open } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../../model/input-error.ts";
import { formatCount } from "../../model/text/format.ts";
import { type DecodeOptions, Decoder, gzipFault, HEAD_BYTES, isGzip } from "./decode.ts";

/** Both figures count bytes on disk. A pipe has no size, so its total is 0. */
export type OnProgress = (bytesRead: number, bytesTotal: number) => void;

/** The most characters in a line, or in a row that spans lines. */
export const MAX_ROW_LENGTH = 1_000_000;

const PIECE_BYTES = 64 * 1024;

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "does not exist. Check the path",
  ENOTDIR: "does not exist. Check the path",
  ENAMETOOLONG: "is too long for a path. Check the path",
  ELOOP: "is a link that leads back to itself. Name the file itself",
  EISDIR: "is a folder. Name a file in it",
  EACCES: "may not be read by this user. Check its permissions",
  EPERM: "may not be read by this user. Check its permissions",
};

/** Explains a failure to read `path` that the user can mend. Any other error gives null. */
export function fileFault(error: unknown, path: string): InputError | null {
  const fault = FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
  return fault ? new InputError(`${JSON.stringify(path)} ${fault}.`) : null;
}

export const rowTooLong = (line: number, fix: string): InputError =>
  new InputError(`Line ${line} is longer than ${formatCount(MAX_ROW_LENGTH)} characters. ${fix}`);

/** Reads ahead until `size` bytes or characters are in hand. `all` still yields every piece. */
export async function peek<Piece extends { length: number }>(
  source: AsyncIterable<Piece>,
  size: number,
): Promise<{ head: Piece[]; all: AsyncIterable<Piece>; close: () => Promise<unknown> }> {
  const iterator = source[Symbol.asyncIterator]();
  const head: Piece[] = [];
  for (let length = 0; length < size; ) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    length += next.value.length;
  }
  const close = async (): Promise<unknown> => iterator.return?.();
  async function* all(): AsyncIterable<Piece> {
    try {
      yield* head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await close();
    }
  }
  return { head, all: all(), close };
}

async function* readBytes(path: string, onProgress?: OnProgress): AsyncIterable<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    for (let done = 0; ; ) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(PIECE_BYTES), 0, PIECE_BYTES, null);
      if (bytesRead === 0) return;
      done += bytesRead;
      // A log can grow while it is read.
      onProgress?.(done, size && Math.max(size, done));
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

async function* unzipped(source: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const { head, all } = await peek(source, 2);
  if (!isGzip(Buffer.concat(head))) return yield* all;
  // A failure reaches the reader of the last stream, so the callback has nothing to do.
  yield* pipeline(all, createGunzip({ chunkSize: PIECE_BYTES }), () => {});
}

export async function* readText(
  path: string,
  options: DecodeOptions & { onProgress?: OnProgress },
): AsyncIterable<string> {
  try {
    const { head, all } = await peek(unzipped(readBytes(path, options.onProgress)), HEAD_BYTES);
    let decoder: Decoder | undefined;
    for await (const bytes of all) {
      decoder ??= new Decoder(Buffer.concat(head), options);
      yield decoder.decode(bytes, false);
    }
    if (decoder) yield decoder.decode(new Uint8Array(), true);
  } catch (error) {
    throw fileFault(error, path) ?? gzipFault(error) ?? error;
  }
}

/** Consecutive lines. `first` is the number of the first, counted from 1. */
export interface Lines {
  first: number;
  lines: string[];
}

export async function* splitLines(text: AsyncIterable<string>): AsyncIterable<Lines> {
  let first = 1;
  let unfinished = "";
  for await (const piece of text) {
    const lines = piece.split("\n");
    lines[0] = unfinished + lines[0];
    if (lines[0].length > MAX_ROW_LENGTH) throw rowTooLong(first, "Check that this is the right file.");
    unfinished = lines.pop() ?? "";
    if (lines.length > 0) yield { first, lines };
    first += lines.length;
  }
  if (unfinished) yield { first, lines: [unfinished] };
}
