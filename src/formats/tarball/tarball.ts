// Lists a package's tarball and keeps chosen files as it streams past. Nothing is written to disk.
import { setImmediate as nextTurn } from "node:timers/promises";
import { Parser, type ReadEntry } from "tar";
import { formatBytes } from "../../model/text/format.ts";
import { type Checksums, verifier } from "./checksum.ts";
import { gunzipInto, type Sink } from "./gunzip.ts";
import { LIMITS, type Limits, TarballPastLimit, TarballRefused } from "./limits.ts";

interface Options extends Checksums {
  keep: (path: string, size: number) => boolean;
  limits?: Partial<Limits>;
}

export interface TarballContents {
  files: { path: string; size: number }[];
  truncated: boolean;
  kept: Map<string, Uint8Array>;
}

const MAX_PATH_LENGTH = 1024;
const REGULAR_FILES = new Set(["File", "OldFile", "ContiguousFile"]);

const corrupt = (cause?: unknown): TarballRefused =>
  new TarballRefused("The tarball is damaged, so its files cannot be read.", { cause });

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

function meter(limit: number, excess: string): (bytes: number) => void {
  let total = 0;
  return (bytes) => {
    total += bytes;
    if (total > limit) throw new TarballPastLimit(`${excess} the limit of ${formatBytes(limit)}.`);
  };
}

/** Where npm would unpack the entry, or null where it would not. */
function packagePath(entry: ReadEntry): string | null {
  if (!REGULAR_FILES.has(entry.type) || entry.path.length > MAX_PATH_LENGTH) return null;
  const segments = entry.path.split("/").slice(1);
  if (segments.includes("..")) return null;
  return segments.filter((segment) => segment && segment !== ".").join("/") || null;
}

function collector(
  keep: Options["keep"],
  limits: Limits,
): { add(entry: ReadEntry): void; contents(): TarballContents } {
  const sizes = new Map<string, number>();
  const kept = new Map<string, Uint8Array>();
  const countKept = meter(limits.keptBytes, "The files wanted from the tarball are over");
  let truncated = false;

  function copy(path: string, entry: ReadEntry): void {
    countKept(entry.size);
    const bytes = new Uint8Array(entry.size);
    let filled = 0;
    kept.set(path, bytes);
    entry.on("data", (chunk) => {
      bytes.set(chunk, filled);
      filled += chunk.length;
    });
  }

  return {
    add(entry): void {
      const path = packagePath(entry);
      if (path) {
        // Of two entries with one path, the later is the one that gets installed.
        kept.delete(path);
        if (sizes.size < limits.files || sizes.has(path)) sizes.set(path, entry.size);
        else truncated = true;
        if (keep(path, entry.size)) copy(path, entry);
      }
      entry.resume();
    },
    contents: () => ({ files: Array.from(sizes, ([path, size]) => ({ path, size })), truncated, kept }),
  };
}

/** Holds bytes back until there are enough to tell gzip from tar, then picks where they go. */
function sniffing(choose: (gzipped: boolean) => Sink): Sink {
  let head = Buffer.alloc(0);
  let sink: Sink | undefined;
  return {
    write(chunk): void | Promise<void> {
      if (sink) return sink.write(chunk);
      head = Buffer.concat([head, chunk]);
      if (head.length < 2) return;
      sink = choose(isGzip(head));
      return sink.write(head);
    },
    end(): void | Promise<void> {
      if (!sink) throw corrupt();
      return sink.end();
    },
  };
}

function untar(onEntry: (entry: ReadEntry) => void, limits: Limits): Sink {
  const count = meter(limits.unpackedBytes, "The tarball unpacks to more than");
  const parser = new Parser({ brotli: false, zstd: false, onReadEntry: onEntry });
  let finished = false;
  parser.on("eof", () => {
    finished = true;
  });
  parser.on("warn", (code: string, message: string) => {
    // Old publishing tools wrote odd headers that npm skips; only lost bytes count as damage.
    if (code !== "TAR_ENTRY_INVALID" || message.includes("checksum")) throw corrupt(message);
  });
  return sniffing((gzipped) => {
    // The parser would inflate a second layer by itself, out of the meter's sight.
    if (gzipped) throw corrupt();
    return {
      write(chunk): void {
        count(chunk.length);
        // The parser piles up whatever follows the end marker.
        if (!finished) parser.write(chunk);
      },
      end: () => void parser.end(),
    };
  });
}

/** Throws `TarballRefused`, and stops reading, at the first fault. Errors of `body` pass through as they are. */
export async function readTarball(
  body: AsyncIterable<Uint8Array>,
  options: Options,
): Promise<TarballContents> {
  const limits = { ...LIMITS, ...options.limits };
  const count = meter(limits.packedBytes, "The tarball is over");
  const files = collector(options.keep, limits);
  const archive = untar(files.add, limits);
  const reading = new AbortController();
  const unpack = sniffing((gzipped) => (gzipped ? gunzipInto(archive, reading.signal, corrupt) : archive));
  let checksum: Sink | null | undefined;
  try {
    for await (const bytes of body) {
      const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
      count(chunk.length);
      // Made inside the loop, so that refusing an unreadable checksum also closes `body`.
      checksum ??= verifier(options);
      checksum?.write(chunk);
      await unpack.write(chunk);
    }
    checksum?.end();
    await unpack.end();
    return files.contents();
  } finally {
    reading.abort();
  }
}

const SLICE_BYTES = 1 << 18;

/** Bytes in memory as a body. Other work gets a turn between its slices. */
export async function* inSlices(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  for (let offset = 0; offset < bytes.length; offset += SLICE_BYTES) {
    if (offset > 0) await nextTurn();
    yield bytes.subarray(offset, offset + SLICE_BYTES);
  }
}
