// How to start the thread that runs TypeScript's checker. The compiler itself loads only there.
import type { ThreadOptions } from "../../runtime/thread.ts";

export const CHECKER_TASK: ThreadOptions = {
  worker: "exports-worker",
  beside: import.meta.url,
  timeoutMs: 60_000,
  memoryMb: 1024,
};
