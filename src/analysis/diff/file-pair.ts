// One path in two versions, read as git reads it.
import { isUtf8 } from "node:buffer";
import type { FileChange, FileStatus } from "../../model/review/file-change.ts";
import { formatBytes } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { PackageFiles } from "../package-files.ts";
import { diffLines, type Edit, splitLines } from "./line-diff.ts";

const MAX_FILE_BYTES = 20_000_000;
const MAX_FILE_LINES = 500_000;
/** git calls a file binary if it has a NUL this early. */
const SNIFFED_BYTES = 8000;
const EMPTY = Buffer.alloc(0);

export interface FilePair {
  path: string;
  status: FileStatus;
  /** Empty in the version that lacks the file. */
  from: Buffer;
  to: Buffer;
}

export interface TextDiff {
  encoding: "utf8" | "latin1";
  from: string[];
  to: string[];
  edits: Edit[];
}

const asBuffer = (bytes: Uint8Array | undefined): Buffer =>
  bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength) : EMPTY;

export function pairOf(path: string, from: PackageFiles, to: PackageFiles): FilePair {
  const [before, after] = [from.files.get(path), to.files.get(path)];
  const status = before && after ? "changed" : after ? "added" : "removed";
  return { path, status, from: asBuffer(before), to: asBuffer(after) };
}

export const changedPairs = (from: PackageFiles, to: PackageFiles): FilePair[] =>
  [...new Set([...from.files.keys(), ...to.files.keys()])]
    .sort()
    .map((path) => pairOf(path, from, to))
    .filter((pair) => pair.status !== "changed" || !pair.from.equals(pair.to));

const isBinary = (bytes: Buffer): boolean => bytes.subarray(0, SNIFFED_BYTES).includes(0);

function hasTooManyLines(bytes: Buffer): boolean {
  if (bytes.length <= MAX_FILE_LINES) return false;
  let lines = 0;
  for (let at = bytes.indexOf(10); at >= 0 && lines <= MAX_FILE_LINES; at = bytes.indexOf(10, at + 1))
    lines++;
  return lines > MAX_FILE_LINES;
}

/** Gives the reason where the lines cannot be compared. */
export function diffPair(pair: FilePair): TextDiff | NonNullable<FileChange["omitted"]> {
  const sides = [pair.from, pair.to];
  if (sides.some(isBinary)) return "binary";
  if (sides.some((bytes) => bytes.length > MAX_FILE_BYTES || hasTooManyLines(bytes))) return "too large";
  const encoding = sides.every((bytes) => isUtf8(bytes)) ? "utf8" : "latin1";
  const [from, to] = [splitLines(pair.from.toString(encoding)), splitLines(pair.to.toString(encoding))];
  return { encoding, from, to, edits: diffLines(from, to) };
}

export const notComparedNote = (paths: readonly string[]): string[] =>
  paths.length === 0
    ? []
    : [
        `The lines of ${listInWords(paths)} were not compared: the limit for a file is ${formatBytes(MAX_FILE_BYTES)} and 500,000 lines.`,
      ];
