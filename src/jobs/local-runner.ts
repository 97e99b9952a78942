// Runs jobs in this process, for the embedded store.
import { Cron } from "croner";
import type { Context } from "../services/context.ts";
import { type Job, type Runner, runJob } from "./runner.ts";

export function startLocalRunner(ctx: Context, jobs: readonly Job[]): Runner {
  const wanted = new Set<Job>();
  const running = new Set<Job>();

  async function runSoon(job: Job): Promise<void> {
    wanted.add(job);
    if (running.has(job)) return;
    running.add(job);
    while (wanted.delete(job) && !ctx.stopping.aborted) await runJob(ctx, job);
    running.delete(job);
  }

  const timers = jobs.map((job) => new Cron(job.cron, { utcOffset: 0, unref: true }, () => runSoon(job)));
  for (const job of jobs) void runSoon(job);
  return {
    runSoon,
    async stopped() {
      for (const timer of timers) timer.stop();
    },
  };
}
