// Reads the tarball of the npm package `download-counts`: one JSON object of name to monthly downloads, 96 MB of it.
import { StringDecoder } from "node:string_decoder";
import { createGunzip } from "node:zlib";
import { Parser } from "tar";
import { InputError, quote } from "../../model/input-error.ts";
import { isPackageName, type PackageName } from "../../model/package/names.ts";

const COUNTS_FILE = /^[^/]+\/counts\.json$/;
const MOST_UNPACKED_BYTES = 1_000_000_000;
const PIECE_BYTES = 1 << 18;
const LONGEST_MEMBER = 4096;
const MEMBER = /\s*"([^"\\]*(?:\\.[^"\\]*)*)"\s*:\s*(\d{1,15}(?:\.0+)?|null)\s*([,}])/y;

export type NameCount = [name: PackageName, month: number];

const unreadable = (why: string): InputError =>
  new InputError(`This version of download-counts cannot be read: ${why}`);

/** The text of counts.json in pieces, each with the share of the file that has been read. */
async function* piecesOf(tarball: Uint8Array): AsyncIterable<[text: string, share: number]> {
  const decoder = new StringDecoder("utf8");
  const pieces: string[] = [];
  let [size, read, unpacked] = [-1, 0, 0];
  const parser = new Parser({
    brotli: false,
    zstd: false,
    onReadEntry(entry): void {
      if (size < 0 && COUNTS_FILE.test(entry.path)) {
        size = entry.size;
        entry.on("data", (chunk: Buffer) => {
          read += chunk.length;
          pieces.push(decoder.write(chunk));
        });
      }
      entry.resume();
    },
  });
  try {
    for await (const chunk of createGunzip({ chunkSize: PIECE_BYTES }).end(tarball)) {
      // The parser would inflate a second layer by itself, past any limit.
      if (unpacked === 0 && chunk[0] === 0x1f) throw unreadable("its tarball is damaged.");
      unpacked += chunk.length;
      if (unpacked > MOST_UNPACKED_BYTES) throw unreadable("it unpacks to more than 1 GB.");
      parser.write(chunk);
      if (pieces.length > 0) yield [pieces.splice(0).join(""), read / size];
      if (read === size) return;
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith("Z_")
      ? unreadable("its tarball is damaged.")
      : error;
  }
  throw unreadable(size < 0 ? "it has no counts.json." : "its tarball is damaged.");
}

function nameOf(written: string): unknown {
  try {
    return JSON.parse(`"${written}"`);
  } catch {
    throw unreadable(`counts.json has ${quote(written)} where a name should be.`);
  }
}

const [QUOTE, COLON, COMMA, BACKSLASH, ZERO] = [34, 58, 44, 92, 48];

/** Passes over each plain `"name":123,` whose count is not wanted, without making a string. Most of the file is such. */
function skipUnwanted(text: string, from: number, least: number, below: number): number {
  for (let start = from; ; ) {
    if (text.charCodeAt(start) !== QUOTE) return start;
    const close = text.indexOf('"', start + 1);
    if (close < 0 || text.charCodeAt(close - 1) === BACKSLASH || text.charCodeAt(close + 1) !== COLON)
      return start;
    let at = close + 2;
    let month = 0;
    for (
      let digit = text.charCodeAt(at) - ZERO;
      digit >= 0 && digit <= 9;
      digit = text.charCodeAt(++at) - ZERO
    )
      month = month * 10 + digit;
    if (at === close + 2 || text.charCodeAt(at) !== COMMA || (month >= least && month < below)) return start;
    start = at + 1;
  }
}

/**
 * The counts from `least` up to but not including `below`, in the file's order and in constant memory. Entries that are
 * no package's name or have no count are passed over. Anything else that is not as expected throws an `InputError`.
 */
export async function* readDownloadCounts(
  tarball: Uint8Array,
  { least, below = Number.POSITIVE_INFINITY }: { least: number; below?: number },
): AsyncIterable<{ counts: NameCount[]; share: number }> {
  let rest = "";
  let state: "before" | "inside" | "after" = "before";
  for await (const [piece, share] of piecesOf(tarball)) {
    const text = rest + piece;
    const counts: NameCount[] = [];
    let at = state === "before" ? (/^\s*\{/.exec(text)?.[0].length ?? 0) : 0;
    if (at > 0) state = "inside";
    while (state === "inside") {
      at = skipUnwanted(text, at, least, below);
      MEMBER.lastIndex = at;
      const member = MEMBER.exec(text);
      if (!member) break;
      at = MEMBER.lastIndex;
      if (member[3] === "}") state = "after";
      const month = Number(member[2]);
      if (!(month >= least && month < below)) continue;
      // Parsing also copies the name, which would otherwise keep its whole piece in memory.
      const name = nameOf(member[1] ?? "");
      if (isPackageName(name)) counts.push([name, month]);
    }
    rest = text.slice(at).trimStart();
    if (rest.length > LONGEST_MEMBER) break;
    yield { counts, share };
  }
  if (rest)
    throw unreadable(`counts.json has ${quote(rest.slice(0, 60))} where a name and its count should be.`);
  if (state !== "after") throw unreadable("counts.json ends too early.");
}
