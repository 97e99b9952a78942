import { describe, expect, it } from "vitest";
import { PUBLIC_REGISTRY } from "../../src/config/npm-config.ts";
import { postPackage } from "../../src/jobs/post-package.ts";
import { DAY_MS } from "../../src/model/day.ts";
import { parsePackageName } from "../../src/model/package/names.ts";
import { packageLink } from "../../src/services/bot/link.ts";
import { botLog } from "../../src/services/bot/log.ts";
import { aPackage, aSecurityHolder } from "../builders/package.ts";
import { aListed, linkTo, namesPostedTo, startBot } from "./bot.ts";

describe("what the bot picks", () => {
  it("posts the top of each list, with the figure that the site shows", async () => {
    const bot = await startBot();
    for (const kind of ["popular", "newest", "random"] as const) await bot.post(kind);
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick", "reedling", "mossbank"]);
    expect(bot.webhook.posts[0].body).toMatchObject({
      kind: "popular",
      version: "1.0.0",
      description: "Made-up tools for fernwick.",
      monthlyDownloads: (await bot.api("/packages/fernwick")).downloads.month,
      url: "https://stats.example.com/pkg:fernwick",
    });
  });

  it("skips deprecated, placeholder, description-less and blocked packages", async () => {
    const bot = await startBot({
      env: { PKGSTATS_BOT_BLOCK_LIST: "spam-*, @junk" },
      packages: [
        aListed("withered", 900).deprecated(),
        aSecurityHolder("held").daily(800),
        aPackage("mute").daily(700),
        aPackage("blank").description("\u200b\u202e").daily(650),
        aListed("spam-one", 600),
        aListed("@junk/two", 500),
        aListed("fernwick", 1),
      ],
    });
    await bot.post();
    await expect(bot.post()).rejects.toThrow(/posted in the last 90 days, or is blocked.*pkgstats import/);
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick"]);
  });

  it("goes by what the registry says now, not by what was listed", async () => {
    const bot = await startBot();
    bot.up.add(aListed("fernwick", 3000).deprecated(), aListed("reedling", 10).version("2.0.0"));
    bot.up.remove("mossbank");
    expect((await bot.post()).content).toMatchObject({ name: "reedling", version: "2.0.0" });
  });

  it("passes over a package that the registry fails on, and posts nothing while it fails on all", async () => {
    const bot = await startBot();
    bot.up.registry.fail(500, { match: "/fernwick" });
    await bot.post();
    bot.up.registry.fail(500);
    await expect(bot.post()).rejects.toThrow(/No package could be checked.*Try again later/);
    expect(namesPostedTo(bot.webhook)).toEqual(["mossbank"]);
  });

  it("posts a package again only after 90 days, whichever list it is in", async () => {
    const bot = await startBot({ packages: [aListed("fernwick", 10)] });
    await bot.post("popular");
    bot.clock.advance(90 * DAY_MS - 1);
    await expect(bot.post("random")).rejects.toThrow("last 90 days");
    bot.clock.advance(1);
    await bot.post("newest");
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick", "fernwick"]);
  });

  it("says how to fill an empty list", async () => {
    const bot = await startBot({ packages: [] });
    await expect(bot.post("newest")).rejects.toThrow(/The newest list is empty.*pkgstats import/);
  });

  it("prints a dry run, which needs no destination and records nothing", async () => {
    const bot = await startBot({ networks: [] });
    const printed: string[] = [];
    const rehearse = () =>
      postPackage(bot.ctx, { kind: "popular", linkTo, dryRun: (text) => printed.push(text) });
    await rehearse();
    await rehearse();
    expect(printed[0]).toMatch(/fernwick 1\.0\.0.*90K downloads a month.*\/pkg:fernwick\n$/is);
    expect(printed[1]).toBe(printed[0]);
    expect(await botLog(bot.ctx)).toEqual([]);
  });
});

describe("the link when PUBLIC_URL is not set", () => {
  it("is the listening address, with advice, on any registry but the public one", async () => {
    const bot = await startBot({ env: { PKGSTATS_PUBLIC_URL: "" } });
    const report = await postPackage(bot.ctx, { kind: "popular", linkTo: (path) => bot.url + path });
    expect(report).toMatchObject({ ok: true, content: { url: `${bot.url}/pkg:fernwick` } });
    expect(report.notes).toEqual([expect.stringContaining("Set PKGSTATS_PUBLIC_URL")]);
  });

  it("is npm's own page on the public registry", async () => {
    const { ctx } = await startBot({ packages: [] });
    const linkWith = (publicUrl?: string) => {
      const registries = { ...ctx.settings.registries, main: PUBLIC_REGISTRY };
      const settings = { ...ctx.settings, registries, publicUrl };
      return packageLink({ ...ctx, settings }, parsePackageName("@moss/bank"), linkTo);
    };
    expect(linkWith()).toMatch(/^https:\/\/www\.\w+\.com\/package\/@moss\/bank$/);
    expect(linkWith(linkTo(""))).toBe("https://stats.example.com/pkg:@moss/bank");
  });
});
