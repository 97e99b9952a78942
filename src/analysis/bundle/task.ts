import type { ThreadOptions } from "../../runtime/thread.ts";

/** Longer than esbuild's own limits, so that the thread is still there to end that process. */
export const BUNDLE_TASK: ThreadOptions = {
  worker: "bundle-worker",
  beside: import.meta.url,
  timeoutMs: 150_000,
  memoryMb: 512,
};
