import { describe, expect, it, onTestFinished, vi } from "vitest";
import { DAY_MS } from "../../src/model/day.ts";
import { aPackage } from "../builders/package.ts";
import { aListed, MINUTE, namesPostedTo, startBot } from "./bot.ts";

const HOUR = 60 * MINUTE;
const hourly = { PKGSTATS_BOT_SCHEDULE: "0 * * * *" };

const sixPackages = () => Array.from({ length: 6 }, (_, index) => aListed(`fern-${index}`, 10 + index));
const kindsPosted = ({ webhook }) => webhook.posts.map(({ body }) => body.kind);

async function tickHourly(bot, hours: number) {
  for (let hour = 0; hour < hours; hour++) {
    await bot.tick();
    bot.clock.advance(HOUR);
  }
}

describe("the bot's schedule", () => {
  it("takes the three kinds in turn, whatever commands post in between", async () => {
    const bot = await startBot({ env: hourly, packages: sixPackages() });
    await tickHourly(bot, 1);
    await bot.post("random");
    await tickHourly(bot, 3);
    expect(kindsPosted(bot)).toEqual(["popular", "random", "newest", "random", "popular"]);
  });

  it("gives an empty list's turn to the next", async () => {
    const packages = ["fern", "moss", "reed"].map((name) => aPackage(name).description("Never counted."));
    const bot = await startBot({ env: hourly, packages });
    await tickHourly(bot, 3);
    expect(kindsPosted(bot)).toEqual(["newest", "random", "newest"]);
    await expect(bot.tick()).rejects.toThrow("pkgstats import");
  });

  it("posts once for each time, however many ticks race or follow, and those write nothing", async () => {
    const bot = await startBot({ env: hourly });
    await Promise.all([bot.tick(), bot.tick(), bot.tick()]);
    const write = vi.spyOn(bot.ctx.store.db, "write");
    for (const minutes of [1, 8, 30, -HOUR / MINUTE - 39]) {
      bot.clock.advance(minutes * MINUTE);
      await bot.tick();
    }
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick"]);
    expect(write).not.toHaveBeenCalled();
  });

  it("makes up for one time missed by minutes, and for none missed by more", async () => {
    const bot = await startBot({ env: hourly, now: "2026-06-17T12:11:00Z" });
    await bot.tick();
    expect(bot.webhook.posts).toHaveLength(0);
    bot.clock.advance(3 * DAY_MS - 2 * MINUTE);
    await bot.tick();
    await bot.tick();
    expect(bot.webhook.posts).toHaveLength(1);
  });

  it("sends no burst when several times were missed by minutes", async () => {
    const bot = await startBot({ env: { PKGSTATS_BOT_SCHEDULE: "* * * * *" } });
    await bot.tick();
    bot.clock.advance(8 * MINUTE);
    await bot.tick();
    await bot.tick();
    expect(bot.webhook.posts).toHaveLength(2);
  });

  it("does not try a refused time again", async () => {
    const bot = await startBot({ env: hourly });
    bot.webhook.expireToken();
    await bot.tick();
    bot.clock.advance(MINUTE);
    await bot.tick();
    expect(bot.webhook.requests).toHaveLength(1);
  });

  it("reads its times in UTC", async () => {
    vi.stubEnv("TZ", "Asia/Kathmandu");
    onTestFinished(() => void vi.unstubAllEnvs());
    const bot = await startBot({ env: { PKGSTATS_BOT_SCHEDULE: "0 12 * * wed" } });
    await bot.tick();
    expect(bot.webhook.posts).toHaveLength(1);
  });

  it("signs in to Bluesky once for many posts", async () => {
    const bot = await startBot({ env: hourly, networks: ["bluesky"] });
    await tickHourly(bot, 3);
    expect(bot.bluesky.posts).toHaveLength(3);
    expect(bot.bluesky.requestsTo(/createSession/)).toHaveLength(1);
  });
});
