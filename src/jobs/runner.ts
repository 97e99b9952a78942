// What a scheduled job is, and what runs it on either database.

import type { Context } from "../services/context.ts";
import { track } from "../services/resources/background.ts";
import { defineMemo } from "../services/resources/memo.ts";

/** A job looks in the store for what is due, so a run that is missed, repeated or cut short does no harm. */
export interface Job {
  name: string;
  /** Five fields, in UTC. Every job also runs at the start. */
  cron: string;
  run(ctx: Context): Promise<unknown>;
}

export interface Runner {
  /** Runs the job now, or once more after the run under way. */
  runSoon(job: Job): void;
  /** Called once `ctx.stopping` is aborted. */
  stopped(): Promise<void>;
}

const REPEAT_WARNING_MS = 3_600_000;
const warned = defineMemo<true>({ ttlMs: REPEAT_WARNING_MS });

/** For trouble that each tick would report again. */
export function warnHourly(ctx: Context, fields: object, message: string): void {
  const key = `warned ${message}`;
  if (ctx.stopping.aborted || warned(ctx).has(key)) return;
  warned(ctx).set(key, true);
  ctx.log.warn(fields, message);
}

export const messageOf = (error: unknown): string =>
  error instanceof Error
    ? error.message || ((error as NodeJS.ErrnoException).code ?? error.name)
    : String(error);

/** Never rejects. */
export async function runJob(ctx: Context, job: Job): Promise<void> {
  try {
    await track(ctx, job.run(ctx));
  } catch (error) {
    warnHourly(ctx, { job: job.name }, `The job ${job.name} failed, and will run again: ${messageOf(error)}`);
  }
}
