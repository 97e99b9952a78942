// Runs jobs from the store's shared queues, each on one replica at a time.

import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../services/context.ts";
import type { JobQueues } from "../store/job-queues.ts";
import { type Job, messageOf, type Runner, runJob, warnHourly } from "./runner.ts";

const POLL_MS = 1000;
const RECONNECT_MS = 3000;

export function startSharedRunner(
  ctx: Context,
  jobs: readonly Job[],
  open: () => Promise<JobQueues>,
): Runner {
  const wanted = new Set<Job>();
  const running = new Set<Job>();
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal: ctx.stopping }).catch(() => {});
  const warn = (error: unknown): void =>
    warnHourly(ctx, {}, `Background jobs are waiting for the database (${messageOf(error)}).`);

  async function work(queues: JobQueues, job: Job): Promise<void> {
    running.add(job);
    const runToEnd = (): Promise<boolean> => runJob(ctx, job).then(() => !ctx.stopping.aborted);
    await queues.runNext(job.name, runToEnd).catch(warn);
    running.delete(job);
  }

  async function poll(queues: JobQueues): Promise<void> {
    for (const job of wanted) {
      wanted.delete(job);
      await queues.enqueue(job.name);
    }
    const busy = await queues.busyQueues();
    for (const job of jobs) if (busy.includes(job.name) && !running.has(job)) void work(queues, job);
  }

  async function whileConnected(): Promise<void> {
    const queues = await open();
    // Ticks that fell while the database was away are made up for, as at the start.
    for (const job of jobs) wanted.add(job);
    try {
      for (; !ctx.stopping.aborted; await pause(POLL_MS)) await poll(queues);
    } finally {
      await queues.close();
    }
  }

  async function untilStopped(): Promise<void> {
    for (; !ctx.stopping.aborted; await pause(RECONNECT_MS)) await whileConnected().catch(warn);
  }

  const stopped = untilStopped();
  return { runSoon: (job) => void wanted.add(job), stopped: () => stopped };
}
