import { describe, expect, it } from "vitest";
import { postDigest } from "../../src/jobs/post-digest.ts";
import { DAY_MS } from "../../src/model/day.ts";
import { parseAccountName } from "../../src/model/package/names.ts";
import { botLog } from "../../src/services/bot/log.ts";
import { aListed, linkTo, startBot } from "./bot.ts";

const fernwick = () => aListed("fernwick", 100).maintainer("moss");

async function startDigests(options = {}) {
  const bot = await startBot({ packages: [fernwick()], ...options });
  const digest = ({ account = "moss", dryRun = undefined } = {}) =>
    postDigest(bot.ctx, { account: parseAccountName(account), linkTo, dryRun });
  return { ...bot, digest };
}

describe("the weekly digest", () => {
  it("gives standing reasons in the first week and changes after it, to the webhook alone", async () => {
    const bot = await startDigests({ networks: ["webhook", "mastodon"] });
    await bot.digest();
    bot.up.add(fernwick().advisory("*"));
    bot.clock.advance(7 * DAY_MS);
    await bot.digest();

    const [first, second] = bot.webhook.posts.map(({ body }) => body);
    expect(first.lines).toEqual([
      expect.stringContaining("first week"),
      expect.stringMatching(/^fernwick.*lacks/),
    ]);
    expect(second).toMatchObject({
      account: "moss",
      url: "https://stats.example.com/@moss",
      lines: [expect.stringMatching(/^fernwick \(new\): A high-severity advisory/)],
    });
    expect(bot.mastodon.requests).toEqual([]);
    expect(await botLog(bot.ctx, 1)).toMatchObject([
      { kind: "digest", subject: "@moss", at: "2026-06-24T12:00:00.000Z" },
    ]);
  });

  it("goes out once a week, however often it is asked for", async () => {
    const bot = await startDigests();
    await Promise.all([bot.digest(), bot.digest()]);
    bot.clock.advance(4 * DAY_MS);
    expect(await bot.digest()).toMatchObject({
      ok: true,
      notes: [expect.stringContaining("nothing was sent now")],
    });
    expect(bot.webhook.posts).toHaveLength(1);
  });

  it("can be sent again after a refusal, but not after an unknown outcome", async () => {
    const bot = await startDigests();
    bot.webhook.fail(403, { times: 1 });
    expect((await bot.digest()).deliveries).toMatchObject([{ status: "failed" }]);
    bot.webhook.acceptThen("drop");
    await bot.digest();
    expect(await bot.digest()).toMatchObject({ ok: false, deliveries: [{ status: "unknown" }] });
    expect(bot.webhook.posts).toHaveLength(1);
  });

  it("needs a webhook, unless it is a dry run", async () => {
    const bot = await startDigests({ networks: ["mastodon"] });
    await expect(bot.digest()).rejects.toThrow("Set PKGSTATS_BOT_WEBHOOK_URL");
    const printed: string[] = [];
    await bot.digest({ dryRun: (text) => printed.push(text) });
    expect(printed).toEqual([expect.stringContaining("This week for @moss")]);
    expect(await botLog(bot.ctx)).toEqual([]);
  });

  it("is not sent for an unknown account, or from old data", async () => {
    const bot = await startDigests();
    await expect(bot.digest({ account: "nobody" })).rejects.toThrow("@nobody");
    await bot.digest();
    bot.clock.advance(7 * DAY_MS);
    bot.up.registry.fail(500);
    await expect(bot.digest()).rejects.toThrow("could not be refreshed");
    expect(bot.webhook.posts).toHaveLength(1);
  });
});
