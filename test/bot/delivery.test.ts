import { describe, expect, it } from "vitest";
import { DAY_MS } from "../../src/model/day.ts";
import { botLog } from "../../src/services/bot/log.ts";
import { StoreError } from "../../src/store/database.ts";
import { createPosts } from "../../src/store/records/posts.ts";
import { ALL_NETWORKS, aListed, MINUTE, namesPostedTo, startBot } from "./bot.ts";

const statuses = (entries) =>
  Object.fromEntries(entries.map(({ destination, status }) => [destination, status]));

const tries = (network) => network.requestsTo((request) => network.isPosting(request)).length;

describe("sending a post", () => {
  it("reaches every destination, and logs each", async () => {
    const bot = await startBot({ networks: ALL_NETWORKS });
    expect(await bot.post()).toMatchObject({ ok: true, notes: [] });
    for (const name of ALL_NETWORKS)
      expect(bot[name].posts.map(({ text }) => text)).toEqual([expect.stringContaining("fernwick")]);
    expect(await botLog(bot.ctx)).toContainEqual({
      at: "2026-06-17T12:00:00.000Z",
      kind: "popular",
      subject: "fernwick",
      destination: "x",
      status: "sent",
      url: "https://x.com/i/status/1",
      cause: null,
    });
  });

  it("goes on when one destination fails, and says what to do about it", async () => {
    const bot = await startBot({ networks: ["mastodon", "webhook"] });
    bot.mastodon.expireToken();
    const { ok, deliveries } = await bot.post();
    expect([ok, statuses(deliveries)]).toEqual([false, { mastodon: "failed", webhook: "sent" }]);
    expect(deliveries[0].cause).toContain("Set PKGSTATS_BOT_MASTODON_TOKEN");
    await bot.post();
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick", "mossbank"]);
  });

  it("keeps a package's turn when it certainly went nowhere, and not when it may have", async () => {
    const bot = await startBot();
    bot.webhook.fail(403, { times: 1 });
    await bot.post();
    bot.webhook.acceptThen("drop");
    expect((await bot.post()).deliveries).toMatchObject([{ subject: "fernwick", status: "unknown" }]);
    await bot.post();
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick", "mossbank"]);
  });

  it("gives racing runs a package each", async () => {
    const bot = await startBot();
    const results = await Promise.allSettled(Array.from({ length: 6 }, () => bot.post()));
    expect(results.filter(({ status }) => status === "fulfilled")).toHaveLength(3);
    expect(namesPostedTo(bot.webhook).sort()).toEqual(["fernwick", "mossbank", "reedling"]);
  });

  it.each([
    [{}, /nowhere to post.*PKGSTATS_BOT_WEBHOOK_URL.*--dry-run/],
    [{ PKGSTATS_BOT_BLUESKY_HANDLE: "bot.example.com" }, /also set PKGSTATS_BOT_BLUESKY_PASSWORD/],
    [{ PKGSTATS_OFFLINE: "on" }, /PKGSTATS_OFFLINE is on/],
  ])("says what to set, given %o", async (env, message) => {
    const bot = await startBot({ networks: [], packages: [], env });
    await expect(bot.post()).rejects.toThrow(message);
  });

  it("reports what went out, and never repeats it, when the store fails before the outcome is recorded", async () => {
    const bot = await startBot();
    const { db } = bot.ctx.store;
    const { write } = db;
    let full = false;
    db.write = (work, lock) =>
      full ? Promise.reject(new StoreError("The disk is full.")) : write(work, lock);
    const mend = bot.webhook.override(/hook/, () => {
      full = true;
      return undefined;
    });
    expect((await bot.post()).ok).toBe(true);
    mend();
    full = false;
    expect(statuses(await botLog(bot.ctx))).toEqual({ webhook: "unknown" });
    await bot.post();
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick", "mossbank"]);
  });

  it("puts no secret in the server's log or the bot's, even if a network echoes it", async () => {
    const bot = await startBot({ networks: ALL_NETWORKS, env: { PKGSTATS_BOT_SCHEDULE: "* * * * *" } });
    for (const status of [401, 500]) {
      for (const name of ALL_NETWORKS) {
        const echo = Object.values(bot[name].env).join(" ");
        bot[name].override(/./, { status, json: { error: echo, message: echo, detail: echo } });
      }
      await bot.tick();
      bot.clock.advance(3 * MINUTE);
    }
    const written = [...bot.log.lines, JSON.stringify(await botLog(bot.ctx))].join("\n");
    expect(written.match(/^Posting /gm)).toHaveLength(8);
    expect(written).not.toMatch(/made-up[-/](x|mastodon|bluesky|webhook)/);
  });
});

describe("a post whose outcome is unknown", () => {
  async function startInDoubt(networks) {
    const bot = await startBot({ networks });
    for (const name of networks) bot[name].acceptThen("drop", name === "bluesky" ? 3 : 1);
    await bot.post();
    for (const name of networks) bot[name].clearRequests();
    return bot;
  }

  it("is sent again, unchanged, only where that cannot post twice", async () => {
    const bot = await startInDoubt(ALL_NETWORKS);
    const first = structuredClone(bot.bluesky.posts);
    bot.up.add(aListed("fernwick", 9).version("2.0.0"));
    bot.clock.advance(2 * MINUTE - 1);
    await bot.tick();
    expect(ALL_NETWORKS.map((name) => tries(bot[name]))).toEqual([0, 0, 0, 0]);

    bot.clock.advance(1);
    await Promise.all([bot.tick(), bot.tick()]);
    expect(ALL_NETWORKS.map((name) => tries(bot[name]))).toEqual([0, 1, 1, 0]);
    expect(ALL_NETWORKS.map((name) => bot[name].posts.length)).toEqual([1, 1, 1, 1]);
    expect(bot.bluesky.posts).toEqual(first);
    expect(statuses(await botLog(bot.ctx))).toEqual({
      x: "unknown",
      mastodon: "sent",
      bluesky: "sent",
      webhook: "unknown",
    });

    await bot.tick();
    expect(await createPosts(bot.ctx.store.db).open()).toEqual([]);
  });

  it("stays unknown when resends are refused, which slow down and end before the key lapses", async () => {
    const bot = await startInDoubt(["mastodon"]);
    bot.mastodon.expireToken();
    const triedAt: number[] = [];
    for (let minute = 1; minute <= 70; minute++) {
      bot.clock.advance(MINUTE);
      await bot.tick();
      if (tries(bot.mastodon) > triedAt.length) triedAt.push(minute);
    }
    expect(triedAt).toEqual([2, 4, 8, 16, 32]);
    expect(statuses(await botLog(bot.ctx))).toEqual({ mastodon: "unknown" });
  });

  it("is settled by the next command, unless that comes too late", async () => {
    const bot = await startInDoubt(["mastodon", "bluesky"]);
    bot.clock.advance(DAY_MS / 2);
    await bot.post();
    const earlier = (await botLog(bot.ctx)).filter(({ subject }) => subject === "fernwick");
    expect(statuses(earlier)).toEqual({ mastodon: "unknown", bluesky: "sent" });
    expect([bot.mastodon.posts.length, bot.bluesky.posts.length]).toEqual([2, 2]);
  });
});
