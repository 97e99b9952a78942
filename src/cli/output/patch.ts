// Prints a unified diff. Only a file gets every byte: a pipe may end at a terminal, which would obey an escape sequence.
import { fstatSync } from "node:fs";
import type { PatchedFile } from "../../model/review/file-change.ts";
import { listInWords } from "../../model/text/text.ts";
import { paint, wantsColour } from "./paint.ts";
import type { Tone } from "./text.ts";

const CONTROLS = /\r(?!\n)|[^\P{Cc}\t\n\r\f]|[\u202a-\u202e\u2066-\u2069]/gu;

const spelledOut = (text: string): string =>
  text.replace(CONTROLS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);

const TONES: Record<string, Tone> = { "+": "good", "-": "bad", "@": "accent" };

function coloured(text: string): string {
  const lines = text.split("\n");
  const body = lines.findIndex((line) => line.startsWith("@@"));
  return lines
    .map((line, at) =>
      paint([{ text: line, tone: body < 0 || at < body ? "strong" : TONES[line.charAt(0)] }], line !== ""),
    )
    .join("\n");
}

/** Gives a warning if anything had to be spelled out. */
export function printPatch(files: readonly PatchedFile[]): string | null {
  const isFile = fstatSync(process.stdout.fd).isFile();
  const colour = wantsColour(process.stdout);
  const altered: string[] = [];
  const parts = files.map(({ path, text, encoding }) => {
    const shown = isFile ? text : spelledOut(text);
    if (shown !== text) altered.push(path);
    return colour ? Buffer.from(coloured(shown)) : Buffer.from(shown, encoding);
  });
  process.stdout.write(Buffer.concat(parts));
  return altered.length > 0
    ? `Control characters in ${listInWords(altered)} are spelled out. Redirect to a file for the exact bytes.`
    : null;
}
