import { transcode } from "node:buffer";

const WORTH_TRANSCODING = 4000;

const scratch = Buffer.allocUnsafeSlow(200_000);

const toUtf16 = (text: string): Buffer =>
  text.length * 2 > scratch.length
    ? Buffer.from(text, "utf16le")
    : scratch.subarray(0, scratch.write(text, "utf16le"));

/** The same bytes as `Buffer.from(text)`. On Node 20 that is three times slower for a page with any non-ASCII character. */
export function toUtf8(text: string): Buffer {
  if (text.length < WORTH_TRANSCODING) return Buffer.from(text);
  try {
    return transcode(toUtf16(text), "utf16le", "utf8");
  } catch {
    // It has half of a surrogate pair.
    return Buffer.from(text);
  }
}
