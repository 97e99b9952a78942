// How the pool runs a comparison of files.
import type { ThreadOptions } from "../../runtime/thread.ts";

export interface ShowOptions {
  paths: string[];
  /** Lines of each file's diff to pass over, and then to show. */
  skip: number;
  take: number;
}

export type DiffOptions = { view: "list" } | { view: "patch" } | ({ view: "lines" } & ShowOptions);

export const DIFF_TASK: ThreadOptions = {
  worker: "diff-worker",
  beside: import.meta.url,
  timeoutMs: 60_000,
  memoryMb: 768,
};
