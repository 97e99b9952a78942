// Scratch files and encodings for the tests of the file readers.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { onTestFinished } from "vitest";

/** A folder of files that is removed after the test. Objects are written as JSON. */
export function aFolder(files: Record<string, string | Uint8Array | object>): string {
  const folder = mkdtempSync(join(tmpdir(), "pkgstats-formats-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

export const aFile = (content: string | Uint8Array): string => join(aFolder({ file: content }), "file");

const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

/** Ways to save a text, all of which must read alike. The text's letters must be in Latin-1. */
export const SAVED_AS: [label: string, save: (text: string) => Buffer][] = [
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE with a mark and CRLF", (text) => utf16(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16BE with a mark", (text) => utf16(`\uFEFF${text}`).swap16()],
  ["UTF-16LE", utf16],
  ["UTF-16BE", (text) => utf16(text).swap16()],
  ["Windows-1252 with Ctrl-Z", (text) => Buffer.from(`${text}\x1a`, "latin1")],
  ["CR line ends", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["gzip", (text) => gzipSync(text)],
  ["gzipped UTF-16", (text) => gzipSync(utf16(`\uFEFF${text}`))],
];
