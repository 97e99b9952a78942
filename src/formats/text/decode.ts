// Bytes to text, however the file was saved. Every reader gets its text from here, with "\n" line ends.
import { isUtf8 } from "node:buffer";
import { InputError, quote } from "../../model/input-error.ts";

/** How many bytes tell one encoding from another. */
export const HEAD_BYTES = 512;

const MAX_HELD_BYTES = 1 << 20;

const OTHER_FORMATS: readonly [magic: RegExp, what: string][] = [
  [/^504b0304/, "a zip archive or a workbook. Unpack it, or save the sheet as CSV"],
  [/^d0cf11e0/, "an Excel workbook. Save the sheet as CSV"],
  [/^(28b52ffd|fd377a585a00|425a683.314159)/, "compressed, but not with gzip. Unpack it first"],
  [/^(fffe0000|0000feff)/, "in UTF-32. Save it as UTF-8"],
];

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** Explains a failure of zlib. Any other error gives null. */
export function gzipFault(error: unknown): InputError | null {
  const code = (error as NodeJS.ErrnoException).code;
  if (typeof code !== "string" || !code.startsWith("Z_")) return null;
  const state = code === "Z_BUF_ERROR" ? "cut short" : "damaged";
  return new InputError(`The gzip file is ${state}. Download or compress it again.`);
}

function refuseOtherFormats(head: Uint8Array): void {
  const magic = Buffer.from(head.subarray(0, 8)).toString("hex");
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(magic));
  if (other) throw new InputError(`The file is ${other[1]}.`);
}

/** Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Order(head: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const length = Math.min(head.length, HEAD_BYTES);
  let lean = 0;
  for (let at = 0; at + 1 < length; at += 2) lean += Number(head[at + 1] === 0) - Number(head[at] === 0);
  if (Math.abs(lean) <= length / 8) return null;
  return lean > 0 ? "utf-16le" : "utf-16be";
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

const unifyLineEnds = (text: string): string => text.replace(/\r\r?\n|\r/g, "\n");

const windows1252 = new TextDecoder("windows-1252");

export interface DecodeOptions {
  /** The file's prose is kept, so text in an unknown code page is refused rather than garbled. */
  keepsProse?: boolean;
}

/** Decodes a file piece by piece. `head` is its first `HEAD_BYTES`, or all of a shorter file. */
export class Decoder {
  private readonly utf16: TextDecoder | null;
  private readonly keepsProse: boolean;
  private heldBytes: Buffer = Buffer.alloc(0);
  private heldReturns = "";
  private line = 1;

  constructor(head: Uint8Array, options: DecodeOptions = {}) {
    refuseOtherFormats(head);
    const order = utf16Order(head);
    this.utf16 = order && new TextDecoder(order);
    this.keepsProse = options.keepsProse ?? false;
  }

  decode(bytes: Uint8Array, isLast: boolean): string {
    const decoded = this.utf16?.decode(bytes, { stream: !isLast }) ?? this.decodeEightBit(bytes, isLast);
    // Joined files carry a byte-order mark at each seam, and DOS tools end a file with Ctrl-Z.
    const text = this.heldReturns + decoded.replaceAll("\uFEFF", "").replaceAll("\x1a", "");
    this.heldReturns = isLast ? "" : (/\r*$/.exec(text.slice(-2))?.[0] ?? "");
    const unified = unifyLineEnds(text.slice(0, text.length - this.heldReturns.length));
    this.line += countLineEnds(unified);
    return unified;
  }

  /** Holds back a closing run of non-ASCII bytes, which can only be judged whole. */
  private decodeEightBit(piece: Uint8Array, isLast: boolean): string {
    const bytes = Buffer.concat([this.heldBytes, piece]);
    const asciiEnd = bytes.findLastIndex((byte) => byte < 0x80) + 1;
    const end = isLast || bytes.length - asciiEnd > MAX_HELD_BYTES ? bytes.length : asciiEnd;
    this.heldBytes = bytes.subarray(end);
    const ready = bytes.subarray(0, end);
    return isUtf8(ready) ? ready.toString() : this.decodeMixed(ready.toString("latin1"));
  }

  private decodeMixed(raw: string): string {
    return raw.replace(/[\x80-\xff]+/g, (run, at: number) => {
      const bytes = Buffer.from(run, "latin1");
      if (isUtf8(bytes)) return bytes.toString();
      // Unless it streams, Node 20 decodes this label as Latin-1 and loses € and curly quotes.
      const western = windows1252.decode(bytes, { stream: true });
      if (this.keepsProse && (isOtherScript(western) || KANA.test(raw.slice(at, at + run.length + 2))))
        throw this.unknownCodePage(western, raw.slice(0, at));
      return western;
    });
  }

  private unknownCodePage(sample: string, before: string): InputError {
    const line = this.line + countLineEnds(unifyLineEnds(this.heldReturns + before));
    return new InputError(
      `Line ${line}: ${quote(sample)} is not UTF-8, UTF-16 or Windows-1252 text. Save the file as UTF-8.`,
    );
  }
}

/** Western words never hold four accented letters in a row. Cyrillic, Greek and CJK code pages do. */
const isOtherScript = (run: string): boolean => /[^\s–—…‘’“”«»•]{4}/.test(run);

/** Two kana in Shift JIS, where a second byte can be ASCII and so breaks the run. */
const KANA = /[\x82\x83][\x40-\xf1][\x81-\x83]/;

/** Decodes a whole file that is not compressed. */
export const decodeText = (bytes: Uint8Array): string => new Decoder(bytes).decode(bytes, true);
