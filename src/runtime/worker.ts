// Runs heavy pure work in a thread, one task at a time, so that it can be stopped and never stalls a page.
import { parentPort, type TransferListItem, Worker } from "node:worker_threads";

export class WorkerTimeout extends Error {}

type Reply<Out> = { ready: true } | { value: Out } | { error: string };

export interface TaskWorker<In, Out> {
  /** Rejects with `WorkerTimeout` when the task outlasts the limit. Start-up and queueing do not count. */
  run(input: In, transfer?: TransferListItem[]): Promise<Out>;
  /** From now on, the thread does not end when idle. */
  keepAlive(): void;
  close(): Promise<void>;
}

interface Options {
  /** File name without its ending. The build emits every `*-worker.ts` beside the code that starts it. */
  name: string;
  /** `import.meta.url` of a module in the worker's folder. */
  beside: string;
  timeoutMs: number;
}

const IDLE_MS = 30_000;

function spawn({ name, beside }: Options): Worker {
  if (!beside.endsWith(".ts")) return new Worker(new URL(`${name}.js`, beside));
  // Unbuilt source, as in tests, needs a TypeScript loader inside the thread.
  const entry = JSON.stringify(new URL(`${name}.ts`, beside).href);
  return new Worker(`import("tsx/esm/api").then((tsx) => (tsx.register(), import(${entry})))`, {
    eval: true,
  });
}

function nextReply<Out>(worker: Worker, timeoutMs?: number): Promise<Reply<Out>> {
  let stopListening = (): void => {};
  return new Promise<Reply<Out>>((resolve, reject) => {
    const timer = timeoutMs && setTimeout(() => reject(new WorkerTimeout(`over ${timeoutMs} ms`)), timeoutMs);
    const stopped = (): void => reject(new Error("The worker thread stopped."));
    worker.on("message", resolve).on("error", reject).on("exit", stopped);
    stopListening = () => {
      clearTimeout(timer);
      worker.off("message", resolve).off("error", reject).off("exit", stopped);
    };
  }).finally(() => stopListening());
}

/** The thread starts on first use, and ends when idle to give its memory back. */
export function createTaskWorker<In, Out>(options: Options): TaskWorker<In, Out> {
  let worker: Worker | undefined;
  let idle: NodeJS.Timeout | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  let closed = false;
  let endsWhenIdle = true;

  function start(): Worker {
    const thread = spawn(options);
    // A thread that dies between tasks is replaced, and does not take the process with it.
    return thread
      .on("error", () => {})
      .on("exit", () => {
        if (worker === thread) worker = undefined;
      });
  }

  async function stop(): Promise<void> {
    clearTimeout(idle);
    const ending = worker;
    worker = undefined;
    await ending?.terminate();
  }

  async function exchange(input: In, transfer?: TransferListItem[]): Promise<Reply<Out>> {
    if (closed) throw new Error("The worker thread was closed.");
    clearTimeout(idle);
    const starting = !worker;
    worker ??= start();
    const thread = worker;
    thread.ref();
    try {
      if (starting) await nextReply(thread);
      thread.postMessage(input, transfer);
      const reply = await nextReply<Out>(thread, options.timeoutMs);
      // A thread that is being stopped must hold the process open until it has ended.
      if (worker === thread) {
        thread.unref();
        if (endsWhenIdle) idle = setTimeout(stop, IDLE_MS).unref();
      }
      return reply;
    } catch (error) {
      await stop();
      throw error;
    }
  }

  return {
    keepAlive() {
      endsWhenIdle = false;
      clearTimeout(idle);
    },
    close() {
      closed = true;
      return stop();
    },
    async run(input, transfer) {
      const turn = queue.then(() => exchange(input, transfer));
      queue = turn.catch(() => {});
      const reply = await turn;
      if ("value" in reply) return reply.value;
      throw new Error("error" in reply ? reply.error : "The worker thread gave no result.");
    },
  };
}

/** The worker's side: call once, at the end of a `*-worker.ts` file. */
export function serveTasks<In, Out>(handle: (input: In) => Out | Promise<Out>): void {
  parentPort?.on("message", async (input: In) => {
    try {
      parentPort?.postMessage({ value: await handle(input) });
    } catch (error) {
      parentPort?.postMessage({ error: error instanceof Error ? error.message : String(error) });
    }
  });
  parentPort?.postMessage({ ready: true });
}
