// The highlighted hunks of the files on one page of a review.
import type { DiffLine, ShownFile } from "../../model/review/file-change.ts";
import { formatCount } from "../../model/text/format.ts";
import { escapeText } from "../../readme/escape.ts";
import { highlightLines } from "../../readme/highlight.ts";
import type { PackageFiles } from "../package-files.ts";
import { diffPair, pairOf } from "./file-pair.ts";
import { type HunkLine, hunksOf } from "./line-diff.ts";
import type { ShowOptions } from "./task.ts";

const MAX_LINE_LENGTH = 2000;
/** Characters to colour, in one file and on one page. The rest is plain. */
const MAX_COLOURED = { file: 300_000, page: 1_500_000 };

// Marks that reorder text can make code read otherwise than it runs, so they are spelled out.
const HIDDEN = /[^\P{Cc}\t]|[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/gu;

const spellOutHidden = (html: string): string =>
  html.replace(HIDDEN, (mark) => `<mark>\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}</mark>`);

const withoutEnd = (line: string): string => line.replace(/\r?\n$/, "");

function plainHtml(line: string): string {
  const more = line.length - MAX_LINE_LENGTH;
  const html = escapeText(line.slice(0, MAX_LINE_LENGTH).toWellFormed());
  return more > 0 ? `${html}<mark>… and ${formatCount(more)} more characters</mark>` : html;
}

function windowOf(hunks: readonly HunkLine[][], { skip, take }: ShowOptions): HunkLine[][] {
  let start = 0;
  return hunks.flatMap((hunk) => {
    const part = hunk.slice(Math.max(skip - start, 0), Math.max(skip + take - start, 0));
    start += hunk.length;
    return part.length > 0 ? [part] : [];
  });
}

export function showFiles(from: PackageFiles, to: PackageFiles, options: ShowOptions): ShownFile[] {
  let allowance = MAX_COLOURED.page;

  /** Colours from the top of the file, since a hunk may start inside a comment or a string. */
  function htmlOf(path: string, lines: readonly string[], needed: number): (at: number) => string {
    const texts = lines.slice(0, needed).map(withoutEnd);
    const length = texts.reduce((sum, text) => sum + text.length, 0);
    const fits =
      length <= Math.min(allowance, MAX_COLOURED.file) &&
      texts.every((text) => text.length <= MAX_LINE_LENGTH);
    if (fits) allowance -= length;
    const coloured = fits && length > 0 ? highlightLines(path, texts.join("\n")) : null;
    return (at) => spellOutHidden(coloured?.[at] ?? plainHtml(texts[at] ?? ""));
  }

  return options.paths.map((path) => {
    const diff = diffPair(pairOf(path, from, to));
    if (typeof diff === "string") return { path, hunks: [], lineCount: 0, linesLeft: 0 };
    const all = hunksOf(diff.edits, diff.from.length);
    const hunks = windowOf(all, options);
    const lines = hunks.flat();
    const oldHtml = htmlOf(path, diff.from, (lines.findLast(({ sign }) => sign === "-")?.from ?? -1) + 1);
    const newHtml = htmlOf(path, diff.to, (lines.findLast(({ sign }) => sign !== "-")?.to ?? -1) + 1);
    const shown = ({ sign, from: left, to: right }: HunkLine): DiffLine => ({
      sign,
      from: sign === "+" ? null : left + 1,
      to: sign === "-" ? null : right + 1,
      html: sign === "-" ? oldHtml(left) : newHtml(right),
    });
    const total = all.reduce((sum, hunk) => sum + hunk.length, 0);
    const linesLeft = Math.max(total - options.skip - options.take, 0);
    return { path, hunks: hunks.map((hunk) => hunk.map(shown)), lineCount: total, linesLeft };
  });
}
