// Writes the difference between two versions as a unified diff that `git apply` takes.
import type { Patch, PatchedFile } from "../../model/review/file-change.ts";
import { formatBytes, plural } from "../../model/text/format.ts";
import type { PackageFiles } from "../package-files.ts";
import { changedPairs, diffPair, type FilePair, notComparedNote, type TextDiff } from "./file-pair.ts";
import { type HunkLine, hunksOf } from "./line-diff.ts";

const MAX_PATCH_LENGTH = 50_000_000;

/** git's own quoting, by which every header is ASCII. */
function quotePath(path: string): string {
  if (/^[ !#-[\]-~]*$/.test(path)) return path;
  const escaped = [...Buffer.from(path)].map((byte) => {
    if (byte < 0x20 || byte > 0x7e) return `\\${byte.toString(8).padStart(3, "0")}`;
    return String.fromCharCode(byte).replace(/["\\]/, "\\$&");
  });
  return `"${escaped.join("")}"`;
}

function rangeOf(hunk: readonly HunkLine[], side: "from" | "to"): string {
  const count = hunk.filter(({ sign }) => sign !== (side === "from" ? "+" : "-")).length;
  const start = (hunk[0]?.[side] ?? 0) + Math.min(count, 1);
  return count === 1 ? `${start}` : `${start},${count}`;
}

function hunkText(hunk: readonly HunkLine[], diff: TextDiff): string {
  const lines = hunk.map(({ sign, from, to }) => {
    const line = (sign === "+" ? diff.to[to] : diff.from[from]) ?? "";
    return line.endsWith("\n") ? sign + line : `${sign}${line}\n\\ No newline at end of file\n`;
  });
  return `@@ -${rangeOf(hunk, "from")} +${rangeOf(hunk, "to")} @@\n${lines.join("")}`;
}

function patchOf({ path, status }: FilePair, diff: TextDiff | string): PatchedFile {
  const [a, b] = [quotePath(`a/${path}`), quotePath(`b/${path}`)];
  const [from, to] = [status === "added" ? "/dev/null" : a, status === "removed" ? "/dev/null" : b];
  const mode = { added: "new file mode 100644\n", removed: "deleted file mode 100644\n", changed: "" }[
    status
  ];
  const header = `diff --git ${a} ${b}\n${mode}`;
  if (typeof diff === "string")
    return { path, text: `${header}Binary files ${from} and ${to} differ\n`, encoding: "utf8" };
  const hunks = hunksOf(diff.edits, diff.from.length).map((hunk) => hunkText(hunk, diff));
  // A tab ends a name that has spaces.
  const ended = (name: string): string => (name.includes(" ") ? `${name}\t` : name);
  const names = hunks.length > 0 ? `--- ${ended(from)}\n+++ ${ended(to)}\n` : "";
  return { path, text: header + names + hunks.join(""), encoding: diff.encoding };
}

export function writePatch(from: PackageFiles, to: PackageFiles): Patch {
  const pairs = changedPairs(from, to);
  const files: PatchedFile[] = [];
  const tooLarge: string[] = [];
  let length = 0;
  for (const pair of pairs) {
    const diff = diffPair(pair);
    const file = patchOf(pair, diff);
    length += file.text.length;
    if (length > MAX_PATCH_LENGTH) break;
    if (diff === "too large") tooLarge.push(pair.path);
    files.push(file);
  }
  const unchecked = notComparedNote(tooLarge);
  if (files.length < pairs.length)
    unchecked.push(
      `The patch leaves out the last ${plural(pairs.length - files.length, "file")}: its limit is ${formatBytes(MAX_PATCH_LENGTH)}.`,
    );
  return { files, unchecked };
}
