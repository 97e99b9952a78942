// One worker thread, which runs one task at a time within its limits of time and memory.
import { type TransferListItem, Worker } from "node:worker_threads";
import type { Ask, FromThread, ToThread } from "./worker.ts";

export class WorkerTimeout extends Error {}

export class WorkerOutOfMemory extends Error {}

export interface ThreadOptions {
  /** File name without its ending. The build emits every `*-worker.ts` beside the code that starts it. */
  worker: string;
  /** `import.meta.url` of a module in the worker's folder. */
  beside: string;
  /** Start-up, queueing and waits for the main thread's answers do not count. */
  timeoutMs: number;
  /** The thread's JavaScript heap. Buffers and native code are outside it. */
  memoryMb: number;
  /** It may take seconds whatever the size of its input, as an analysis does. */
  heavy?: boolean;
}

export interface Job {
  input: unknown;
  transfer?: TransferListItem[];
  answer?: Ask<never, unknown>;
  timeoutMs: number;
}

export interface Thread {
  run(job: Job): Promise<unknown>;
  /** False once it has crashed, passed a limit or been stopped. */
  isAlive(): boolean;
  stop(): Promise<unknown>;
}

// By default each busy thread would hold 48 MB of short-lived garbage.
const LIGHT_NURSERY_MB = 6;
// Ending a thread gives its memory back at once. V8 would keep it, and add the next job's on top.
const BLOATED_BYTES = 64_000_000;

function spawn({ worker, beside, memoryMb, heavy }: ThreadOptions): Worker {
  const resourceLimits = {
    maxOldGenerationSizeMb: memoryMb,
    maxYoungGenerationSizeMb: heavy ? undefined : LIGHT_NURSERY_MB,
  };
  if (!beside.endsWith(".ts")) return new Worker(new URL(`${worker}.js`, beside), { resourceLimits });
  // Unbuilt source, as in tests, needs a TypeScript loader inside the thread.
  const entry = JSON.stringify(new URL(`${worker}.ts`, beside).href);
  return new Worker(`import("tsx/esm/api").then((tsx) => (tsx.register(), import(${entry})))`, {
    eval: true,
    resourceLimits,
  });
}

/** Runs down only while nothing has paused it. */
function pausableTimer(ms: number, expire: () => void): { pause(): void; resume(): void } {
  let [left, pauses, since] = [ms, 0, performance.now()];
  let timer = setTimeout(expire, left);
  return {
    pause() {
      if (pauses++ > 0) return;
      clearTimeout(timer);
      left -= performance.now() - since;
    },
    resume() {
      if (--pauses > 0) return;
      since = performance.now();
      timer = setTimeout(expire, Math.max(left, 1));
    },
  };
}

export function startThread(options: ThreadOptions): Thread {
  const worker = spawn(options);
  const post = (message: ToThread, transfer?: TransferListItem[]): void =>
    worker.postMessage(message, transfer);
  let death: Error | undefined;
  let onMessage: (message: FromThread) => void;
  let onDeath: (error: Error) => void;

  function end(error: Error): Promise<unknown> {
    death ??= error;
    onDeath(death);
    return worker.terminate();
  }

  const ready = new Promise<unknown>((resolve, reject) => {
    [onMessage, onDeath] = [resolve, reject];
  });
  ready.catch(() => {});
  worker
    .on("message", (message: FromThread) => onMessage(message))
    .on("error", (error: NodeJS.ErrnoException) =>
      end(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new WorkerOutOfMemory(error.message) : error),
    )
    .on("exit", () => end(new Error("The worker thread stopped.")))
    .unref();

  function exchange({ input, transfer, answer, timeoutMs }: Job): Promise<unknown> {
    if (death) throw death;
    const timer = pausableTimer(timeoutMs, () => end(new WorkerTimeout(`over ${timeoutMs} ms`)));
    let running = true;
    async function reply(id: number, question: unknown): Promise<void> {
      timer.pause();
      try {
        post({ id, answer: await answer?.(question as never) });
      } catch (error) {
        if (running) end(error as Error);
      }
      timer.resume();
    }
    return new Promise((resolve, reject) => {
      onDeath = reject;
      onMessage = (message) => {
        if ("question" in message) void reply(message.id, message.question);
        else if ("value" in message) {
          resolve(message.value);
          // An analysis's thread is worth keeping for the code that it has compiled.
          if (!options.heavy && message.heapBytes > BLOATED_BYTES)
            void end(new Error("The worker thread was retired."));
        } else if ("error" in message) reject(new Error(message.error));
      };
      post({ input }, transfer);
    }).finally(() => {
      running = false;
      timer.pause();
    });
  }

  return {
    isAlive: () => !death,
    stop() {
      worker.ref();
      return end(new Error("The worker thread was closed."));
    },
    async run(job) {
      worker.ref();
      try {
        await ready;
        return await exchange(job);
      } finally {
        // A thread that is being stopped must hold the process open until it has ended.
        if (!death) worker.unref();
      }
    },
  };
}
