import { describe, expect, it } from "vitest";
import { ALL_NETWORKS, namesPostedTo } from "../bot/bot.ts";
import { startTerminal } from "./terminal.ts";

async function startWithList(networks: readonly string[]) {
  const terminal = await startTerminal(undefined, networks);
  terminal.env.PKGSTATS_PUBLIC_URL = "https://stats.example.com";
  await terminal.pkgstats("@wren");
  return terminal;
}

const failure = (text: string) => ({ status: 1, stdout: "", stderr: expect.stringContaining(text) });

describe("pkgstats bot", () => {
  it("records no dry run, posts each package once, logs that, and says when none is left", async () => {
    const { pkgstats, webhook } = await startWithList(["webhook"]);
    const rehearsal = await pkgstats("bot popular --dry-run");
    expect(rehearsal.stdout).toMatch(
      /fernwick 2\.0\.0.*A made-up router.*90K downloads.*example\.com\/pkg:fernwick\n$/s,
    );
    expect((await pkgstats("bot log")).stdout).toBe("The bot has posted nothing yet.\n");
    for (const kind of ["popular", "random"])
      expect(await pkgstats(`bot ${kind}`)).toMatchObject({ status: 0, stderr: "" });
    expect(namesPostedTo(webhook)).toEqual(["fernwick", "reedling"]);
    expect((await pkgstats("bot log")).stdout).toMatch(
      /^reedling +random .* sent\nfernwick +popular .* sent$/m,
    );
    expect(await pkgstats("bot popular")).toEqual(failure("posted in the last 90 days"));
  });

  it("says what to do with an empty list, no destination or half of one", async () => {
    const { pkgstats } = await startTerminal();
    expect(await pkgstats("bot newest --dry-run")).toEqual(
      failure("The newest list is empty. Add packages with pkgstats import"),
    );
    expect(await pkgstats("bot popular")).toEqual(
      failure("The bot has nowhere to post. Set PKGSTATS_BOT_WEBHOOK_URL"),
    );
    expect(await pkgstats("bot popular", { PKGSTATS_BOT_MASTODON_TOKEN: "made-up" })).toEqual(
      failure("also set PKGSTATS_BOT_MASTODON_URL"),
    );
  });

  it("names each wrong credential without showing it, exits 1, and still posts where it can", async () => {
    const { pkgstats, webhook } = await startWithList(ALL_NETWORKS);
    const wrong = [
      "PKGSTATS_BOT_X_API_SECRET",
      "PKGSTATS_BOT_MASTODON_TOKEN",
      "PKGSTATS_BOT_BLUESKY_PASSWORD",
    ];
    const posted = await pkgstats(
      "bot popular",
      Object.fromEntries(wrong.map((name) => [name, "made-up-secret"])),
    );
    expect(posted.status).toBe(1);
    for (const name of wrong) expect(posted.stderr).toContain(name);
    expect(namesPostedTo(webhook)).toEqual(["fernwick"]);
    const log = await pkgstats("bot log --json");
    expect(JSON.parse(log.stdout).posts.map(({ status }) => status)).toEqual([
      "failed",
      "failed",
      "sent",
      "failed",
    ]);
    expect(JSON.stringify([posted, log])).not.toContain("made-up-secret");
  });

  it("sends a week's digest once", async () => {
    const { pkgstats, webhook } = await startWithList(["webhook"]);
    expect(await pkgstats("bot digest @wren")).toMatchObject({ status: 0, stderr: "" });
    expect(await pkgstats("bot digest @wren")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("nothing was sent now"),
    });
    expect(webhook.posts.map(({ body }) => body.account)).toEqual(["wren"]);
  });
});
