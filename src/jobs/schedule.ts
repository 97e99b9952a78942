// What `serve` runs in the background, and when.

import { setTimeout as sleep } from "node:timers/promises";
import { Cron } from "croner";
import { orAfter } from "../runtime/waiting.ts";
import type { LinkTo } from "../services/bot/link.ts";
import type { Context } from "../services/context.ts";
import { keepCatalogue } from "../services/discovery/catalogue.ts";
import { inBackground } from "../services/resources/background.ts";
import { enforceStoreCap } from "../services/resources/eviction.ts";
import { describeTop } from "./describe-top.ts";
import { fillLists } from "./fill-lists.ts";
import { findNewest } from "./find-newest.ts";
import { judgeProjects } from "./judge-projects.ts";
import { startLocalRunner } from "./local-runner.ts";
import { type BotJob, botJob } from "./post-on-schedule.ts";
import { type Job, messageOf, warnHourly } from "./runner.ts";
import { alertsJob } from "./send-alerts.ts";
import { startSharedRunner } from "./shared-runner.ts";
import { snapshotVersions } from "./snapshot-versions.ts";
import { syncDueWatches } from "./sync-watched.ts";

export interface Jobs {
  /** Starts nothing more, and tells running jobs to end. Closing the context waits for them. */
  stop(): Promise<void>;
}

// The server's first answer goes before any job.
const HEAD_START_MS = 500;
const STOP_WAIT_MS = 2000;

const LOCAL_JOBS: Job[] = [{ name: "enforce-store-cap", cron: "2-59/5 * * * *", run: enforceStoreCap }];

const ONLINE_JOBS: Job[] = [
  { name: "sync-watched", cron: "* * * * *", run: syncDueWatches },
  { name: "judge-projects", cron: "4-59/10 * * * *", run: judgeProjects },
  { name: "snapshot-versions", cron: "37 * * * *", run: snapshotVersions },
  { name: "find-newest", cron: "*/5 * * * *", run: findNewest },
  { name: "keep-catalogue", cron: "17 * * * *", run: keepCatalogue },
  { name: "describe-top", cron: "* * * * *", run: describeTop },
  { name: "fill-lists", cron: "7 * * * *", run: fillLists },
];

async function runUntilStopped(ctx: Context, bot: BotJob | null, alerts: Job): Promise<void> {
  const stopping = new Promise((resolve) => ctx.stopping.addEventListener("abort", resolve));
  await sleep(HEAD_START_MS, undefined, { signal: ctx.stopping });
  const jobs = ctx.settings.offline
    ? LOCAL_JOBS
    : [...LOCAL_JOBS, ...ONLINE_JOBS, alerts, ...(bot ? [bot] : [])];
  const { openJobQueues } = ctx.store.db;
  const runner = openJobQueues
    ? startSharedRunner(ctx, jobs, () => openJobQueues(jobs))
    : startLocalRunner(ctx, jobs);
  const onTime = bot?.postsAt
    ? new Cron(bot.postsAt, { utcOffset: 0, unref: true }, () => runner.runSoon(bot))
    : null;
  await stopping;
  onTime?.stop();
  await runner.stopped();
}

/** Returns at once. Rejects with an `InputError` that names the setting if the bot's settings are wrong. */
export async function startJobs(outer: Context, { linkTo }: { linkTo: LinkTo }): Promise<Jobs> {
  const stop = new AbortController();
  const ctx = { ...inBackground(outer), stopping: AbortSignal.any([outer.stopping, stop.signal]) };
  const finished = runUntilStopped(ctx, botJob(ctx, linkTo), alertsJob(linkTo)).catch((error: unknown) =>
    warnHourly(ctx, { err: error }, `Background jobs could not start: ${messageOf(error)}`),
  );
  return {
    async stop() {
      stop.abort();
      await orAfter(finished, STOP_WAIT_MS, undefined);
    },
  };
}
