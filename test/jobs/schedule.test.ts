import { describe, expect, it, onTestFinished } from "vitest";
import { startJobs } from "../../src/jobs/schedule.ts";
import { snapshotVersions } from "../../src/jobs/snapshot-versions.ts";
import { syncDueWatches, syncWatched } from "../../src/jobs/sync-watched.ts";
import { aListed, linkTo, MINUTE, namesPostedTo, startBot } from "../bot/bot.ts";
import { startViewer } from "../support/viewer.ts";
import { PATIENTLY } from "./programs.ts";

async function startWithJobs(bot) {
  const jobs = await startJobs(bot.ctx, { linkTo });
  onTestFinished(jobs.stop);
  return jobs;
}

describe("starting the jobs", () => {
  it.each(["hourly", "0 25 * * *", "0 0 31 2 *", "0 9 * *", "2030-01-01T09:00:00"])(
    "refuses the schedule %s",
    async (schedule) => {
      const { ctx } = await startBot({ packages: [], env: { PKGSTATS_BOT_SCHEDULE: schedule } });
      await expect(startJobs(ctx, { linkTo })).rejects.toThrow(`PKGSTATS_BOT_SCHEDULE is "${schedule}"`);
    },
  );

  it("refuses a half-set destination, with or without a schedule", async () => {
    const { ctx } = await startViewer({ env: { PKGSTATS_BOT_MASTODON_TOKEN: "made-up" } });
    await expect(startJobs(ctx, { linkTo })).rejects.toThrow("also set PKGSTATS_BOT_MASTODON_URL");
  });

  it("warns of a schedule with nowhere to post", async () => {
    const bot = await startBot({ packages: [], networks: [], env: { PKGSTATS_BOT_SCHEDULE: "0 9 * * *" } });
    await startWithJobs(bot);
    expect(bot.log.lines).toEqual([expect.stringContaining("no destination is set")]);
  });

  it("returns before any job has run, and then runs what is due", async () => {
    const bot = await startBot({ env: { PKGSTATS_BOT_SCHEDULE: "0 12 * * *" } });
    const { watchlist } = bot.ctx.store;
    await watchlist.add("mossbank", bot.clock.now());
    await startWithJobs(bot);
    expect([bot.up.changes.requests, bot.webhook.requests]).toEqual([[], []]);
    await expect.poll(watchlist.all, PATIENTLY).toMatchObject([{ syncedAt: bot.clock.now() }]);
    await expect.poll(() => namesPostedTo(bot.webhook), PATIENTLY).toEqual(["fernwick"]);
    await expect.poll(() => bot.up.changes.requests.length, PATIENTLY).toBeGreaterThan(0);
  });

  it("logs a job's failure, and runs it again", async () => {
    const bot = await startBot({ packages: [], env: { PKGSTATS_BOT_SCHEDULE: "* * * * * *" } });
    await startWithJobs(bot);
    const failures = () => bot.log.lines.filter((line) => line.includes("The job bot failed"));
    await expect.poll(failures, PATIENTLY).toEqual([expect.stringContaining("list is empty")]);
    bot.up.add(aListed("fernwick", 1));
    await bot.api("/packages/fernwick");
    await expect.poll(() => namesPostedTo(bot.webhook), PATIENTLY).toEqual(["fernwick"]);
  });

  it("writes nothing and asks nobody in a tick that has nothing due", async () => {
    const bot = await startBot({ packages: [aListed("fernwick", 1).maintainer("moss")] });
    const { ctx, up } = bot;
    for (const subject of ["@moss", "fernwick"]) await ctx.store.watchlist.add(subject, bot.clock.now());
    await syncWatched(ctx, { onlyDue: true });
    await bot.settle();
    for (const service of up.services) service.clearRequests();

    bot.clock.advance(60 * MINUTE);
    // A noted view, or PostgreSQL's notice of a write, may come late. So some tick must leave the revision alone.
    async function tickChangesStore() {
      const before = ctx.store.db.changes.revision();
      await Promise.all([syncDueWatches(ctx), snapshotVersions(ctx), bot.tick()]);
      return ctx.store.db.changes.revision() !== before;
    }
    await expect.poll(tickChangesStore, PATIENTLY).toBe(false);
    expect(up.services.flatMap(({ requests }) => requests)).toEqual([]);
  });
});
