import type { ThreadOptions } from "../../runtime/thread.ts";

export const CAPABILITIES_TASK: ThreadOptions = {
  worker: "capabilities-worker",
  beside: import.meta.url,
  timeoutMs: 60_000,
  memoryMb: 768,
};
