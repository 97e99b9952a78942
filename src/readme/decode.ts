// Turns a file's bytes into text, however it was saved.
import { isUtf8 } from "node:buffer";
import { decodeCodePage, windows1252 } from "./code-pages.ts";

const SAMPLE_BYTES = 8000;

const startsWith = (bytes: Buffer, ...mark: number[]): boolean =>
  mark.every((byte, at) => bytes[at] === byte);

function utf32(bytes: Buffer, littleEndian: boolean): string {
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    text += String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }
  return text;
}

/** Without a mark, UTF-16 shows as zeros on one side of its byte pairs: the high bytes of ASCII. */
function utf16Label(bytes: Buffer): string | null {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  let [even, odd] = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) at % 2 ? odd++ : even++;
  if (Math.max(even, odd) <= Math.max(sample.length / 8, Math.min(even, odd) * 8)) return null;
  return odd > even ? "utf-16le" : "utf-16be";
}

function eightBit(bytes: Buffer): string {
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return text;
  const broken = text.replace(/[^\ufffd]+/g, "").length;
  const sound = text.replace(/[\p{ASCII}\ufffd]+/gu, "").length;
  if (sound < broken && !text.startsWith("\ufeff")) return decodeCodePage(bytes);
  // UTF-8, into which an editor set to Windows-1252 has put the odd letter.
  const mended = bytes
    .toString("latin1")
    .replace(/(?<![\x80-\xff])[\x80-\xff](?![\x80-\xff])/g, (stray) =>
      Buffer.from(windows1252(stray)).toString("latin1"),
    );
  return Buffer.from(mended, "latin1").toString("utf8");
}

/** `echo "# name" >> README.md` in Windows PowerShell adds UTF-16 to a file that is not. -1 if there is none. */
function appendedUtf16Start(bytes: Buffer): number {
  if (!bytes.subarray(-4).equals(Buffer.from("\r\n", "utf16le"))) return -1;
  const start = bytes.indexOf(0) - 1;
  return start > 0 && bytes.subarray(0, start).includes("\n") && isUtf8(bytes.subarray(0, start))
    ? start
    : -1;
}

function characters(bytes: Buffer): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0)) return utf32(bytes, true);
  if (startsWith(bytes, 0, 0, 0xfe, 0xff)) return utf32(bytes, false);
  const appended = appendedUtf16Start(bytes);
  if (appended > 0) return bytes.toString("utf8", 0, appended) + bytes.toString("utf16le", appended);
  const label = utf16Label(bytes);
  return label ? new TextDecoder(label).decode(bytes) : eightBit(bytes);
}

/** Text with `\n` line ends and no byte-order mark. Any NUL is left in, for `looksBinary`. */
export function decodeText(bytes: Uint8Array): string {
  return characters(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength))
    .replace(/^\ufeff+/, "")
    .replace(/\r\r\n|\r\n?/g, "\n");
}

/** Source code may hold the odd control character; binary formats are full of them. */
export function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_BYTES);
  const controls = sample.match(/[^\P{Cc}\t\n\f]/gu)?.length ?? 0;
  return controls > sample.length * (sample.includes("\0") ? 0.02 : 0.1);
}
