// How the files of two versions differ.

export type FileStatus = "added" | "removed" | "changed";

/** Why a file's lines are not shown until they are asked for. */
export type FoldReason = "generated" | "minified" | "source map" | "lock file";

export interface FileChange {
  path: string;
  status: FileStatus;
  /** Lines. `null` for a file that is binary, or was not compared. */
  added: number | null;
  removed: number | null;
  /** Why it has no lines to show. */
  omitted?: "binary" | "too large";
  fold?: FoldReason;
}

export interface FileChanges {
  /** In the order of their paths. */
  files: FileChange[];
  /** What the new version's `exports` map opens, or `null` if it has none. */
  subpaths: string[] | null;
  /** Unpacked. */
  bytes: { from: number; to: number };
  unchecked: string[];
}

export interface DiffLine {
  sign: " " | "+" | "-";
  /** Its number in each version that has it. */
  from: number | null;
  to: number | null;
  html: string;
}

export interface ShownFile {
  path: string;
  hunks: DiffLine[][];
  /** Lines of the whole diff, and those after the ones shown. */
  lineCount: number;
  linesLeft: number;
}

export interface PatchedFile {
  path: string;
  text: string;
  /** `latin1` keeps the bytes of a file that is not UTF-8. */
  encoding: "utf8" | "latin1";
}

export interface Patch {
  files: PatchedFile[];
  unchecked: string[];
}

export const FILES_ON_A_PAGE = 50;

const TYPES_OR_CODE = /\.(?:[cm]?[jt]sx?|json|css|sh|wasm|node|gyp)$/;
const TESTS_OR_EXAMPLES =
  /(?:^|\/)(?:__)?(?:tests?|spec|examples?|benchmarks?|docs?|\.github)(?:__)?\/|\.(?:test|spec)[.-]/;

function readingRank({ path, fold, omitted }: FileChange): number {
  if (path === "package.json") return 0;
  if (fold) return 4;
  if (TESTS_OR_EXAMPLES.test(path)) return 3;
  return TYPES_OR_CODE.test(path) || omitted ? 1 : 2;
}

/** The manifest, then the code that runs, then prose, tests and what is folded. */
export function inReadingOrder(files: readonly FileChange[]): FileChange[] {
  const ranks: FileChange[][] = [[], [], [], [], []];
  for (const file of files) ranks[readingRank(file)]?.push(file);
  return ranks.flat();
}

export const totalLines = (files: readonly FileChange[], side: "added" | "removed"): number =>
  files.reduce((sum, file) => sum + (file[side] ?? 0), 0);
