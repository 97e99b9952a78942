import type { ThreadOptions } from "../../runtime/thread.ts";

export const PACKAGING_TASK: ThreadOptions = {
  worker: "packaging-worker",
  beside: import.meta.url,
  timeoutMs: 60_000,
  memoryMb: 768,
};
