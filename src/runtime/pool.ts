// The one pool of worker threads. It is bounded, and a waiting visitor and small work go first.
import { AsyncResource } from "node:async_hooks";
import type { TransferListItem } from "node:worker_threads";
import { type Urgency, VISITOR } from "./flights.ts";
import { startThread, type Thread, type ThreadOptions } from "./thread.ts";
import type { Ask } from "./worker.ts";

// Each lane leaves a thread for the lighter ones: an analysis may wait for a packument, and a page for a README.
const MOST_RUNNING = { small: 4, large: 3, heavy: 2 };
const MOST_THREADS = 5;
const MOST_WAITING = 500;
const LARGE_INPUT_BYTES = 200_000;
const IDLE_MS = 30_000;

type Lane = keyof typeof MOST_RUNNING;

export class PoolFull extends Error {}

export interface Task<In, Out> extends ThreadOptions {
  /** Never set: it carries the types. */
  readonly signature?: (input: In) => Out;
}

export interface RunOptions {
  urgency?: Urgency;
  /** The size of the input. Of two jobs that are as urgent, the smaller goes first. */
  bytes?: number;
  transfer?: TransferListItem[];
  /** Answers the thread's questions. If it rejects, so does the job. */
  answer?: Ask<never, unknown>;
}

export interface Pool {
  /** Rejects with `WorkerTimeout` or `WorkerOutOfMemory` past the task's limits, and with `PoolFull`. */
  run<In, Out>(task: Task<In, Out>, input: In, options?: RunOptions): Promise<Out>;
  /** Starts a thread for the task, and keeps one while idle. */
  keepReady(task: ThreadOptions): void;
  close(): Promise<void>;
}

interface Ticket {
  task: ThreadOptions;
  lane: Lane;
  urgency: Urgency;
  bytes: number;
  start(): void;
  refuse(error: Error): void;
}

interface IdleThread {
  worker: string;
  thread: Thread;
  timer: NodeJS.Timeout;
}

const closedError = (): Error => new Error("The worker pool was closed.");

export function createPool(): Pool {
  const waiting: Ticket[] = [];
  const running = new Map<Ticket, Thread>();
  /** The longest idle first. */
  let idle: IdleThread[] = [];
  const keptReady = new Set<string>();
  let closed = false;

  /** One large input of a kind at a time, since each takes many times its size in memory. */
  function hasRoom({ lane, task, urgency }: Ticket): boolean {
    const others = [...running.keys()];
    const large = others.filter((other) => other.lane !== "small");
    const alike = others.filter((other) => other.lane === lane && other.task.worker === task.worker);
    if (others.length >= MOST_RUNNING.small) return false;
    if (lane === "small") return alike.length === 0;
    if (large.length >= MOST_RUNNING.large) return false;
    if (lane === "large") return alike.length === 0;
    // Background analyses leave a thread for a visitor's.
    return large.filter((other) => other.lane === "heavy").length < MOST_RUNNING.heavy - (urgency() ? 0 : 1);
  }

  function removeIdle(entry: IdleThread): Thread {
    clearTimeout(entry.timer);
    idle = idle.filter((other) => other !== entry);
    return entry.thread;
  }

  const isKept = (entry: IdleThread): boolean =>
    keptReady.has(entry.worker) && idle.findLast(({ worker }) => worker === entry.worker) === entry;

  function park(worker: string, thread: Thread): void {
    if (closed || !thread.isAlive()) return;
    const retire = (): void => void (isKept(entry) ? entry.timer.refresh() : removeIdle(entry).stop());
    const entry: IdleThread = { worker, thread, timer: setTimeout(retire, IDLE_MS).unref() };
    idle.push(entry);
  }

  function threadFor(task: ThreadOptions): Thread {
    const free = idle.findLast(({ worker, thread }) => worker === task.worker && thread.isAlive());
    if (free) return removeIdle(free);
    const spare = idle.find((entry) => !isKept(entry)) ?? idle[0];
    if (spare && idle.length + running.size >= MOST_THREADS) void removeIdle(spare).stop();
    return startThread(task);
  }

  function dispatch(): void {
    for (;;) {
      const [next] = waiting
        .filter(hasRoom)
        .sort((a, b) => Number(b.urgency()) - Number(a.urgency()) || a.bytes - b.bytes);
      if (!next) return;
      waiting.splice(waiting.indexOf(next), 1);
      running.set(next, threadFor(next.task));
      next.start();
    }
  }

  // Nothing tells the pool when a visitor joins background work that is waiting for room.
  let lookAgain: NodeJS.Timeout | undefined;
  function schedule(): void {
    clearTimeout(lookAgain);
    dispatch();
    if (waiting.length > 0) lookAgain = setTimeout(schedule, 100).unref();
  }

  return {
    async run<In, Out>(task: Task<In, Out>, input: In, options: RunOptions = {}): Promise<Out> {
      if (closed) throw closedError();
      if (waiting.length >= MOST_WAITING) throw new PoolFull("Too much work is waiting. Try again shortly.");
      const { urgency = VISITOR, bytes = 0, transfer } = options;
      // The thread's questions belong to this job's request, not to the one that started the thread.
      const answer = options.answer && AsyncResource.bind(options.answer as Ask<unknown, unknown>);
      const lane = task.heavy ? "heavy" : bytes > LARGE_INPUT_BYTES ? "large" : "small";
      const ticket = await new Promise<Ticket>((resolve, refuse) => {
        const own: Ticket = { task, lane, urgency, bytes, start: () => resolve(own), refuse };
        waiting.push(own);
        schedule();
      });
      const thread = running.get(ticket) as Thread;
      try {
        return (await thread.run({ input, transfer, answer, timeoutMs: task.timeoutMs })) as Out;
      } finally {
        running.delete(ticket);
        park(task.worker, thread);
        schedule();
      }
    },
    keepReady(task) {
      if (closed || keptReady.has(task.worker)) return;
      keptReady.add(task.worker);
      park(task.worker, threadFor(task));
    },
    async close() {
      closed = true;
      for (const ticket of waiting.splice(0)) ticket.refuse(closedError());
      await Promise.all([...idle.map(removeIdle), ...running.values()].map((thread) => thread.stop()));
    },
  };
}
