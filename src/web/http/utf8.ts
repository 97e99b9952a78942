import { transcode } from "node:buffer";

const WORTH_TRANSCODING = 4000;

/** The same bytes as `Buffer.from(text)`. On Node 20 that is three times slower for a page with any non-ASCII character. */
export function toUtf8(text: string): Buffer {
  if (text.length < WORTH_TRANSCODING || !text.isWellFormed()) return Buffer.from(text);
  return transcode(Buffer.from(text, "utf16le"), "utf16le", "utf8");
}
