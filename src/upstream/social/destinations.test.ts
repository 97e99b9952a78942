import { describe, expect, it } from "vitest";
import { aPackagePost, settingsFrom } from "../../../test/stand-ins/social/examples.ts";
import { InputError } from "../../model/input-error.ts";
import { consoleDestination } from "./console.ts";
import { createDestinations } from "./destinations.ts";

const create = (env) => createDestinations(settingsFrom(env), {});

describe("settings", () => {
  it("give no destination when none is set, or all are blank", async () => {
    expect(await create({})).toEqual([]);
    expect(await create({ PKGSTATS_BOT_WEBHOOK_URL: " ", PKGSTATS_BOT_X_API_KEY: "" })).toEqual([]);
  });

  it("need no address for X or Bluesky", async () => {
    const destinations = await create({
      PKGSTATS_BOT_X_API_KEY: "a",
      PKGSTATS_BOT_X_API_SECRET: "b",
      PKGSTATS_BOT_X_ACCESS_TOKEN: "c",
      PKGSTATS_BOT_X_ACCESS_SECRET: "d",
      PKGSTATS_BOT_BLUESKY_HANDLE: "e",
      PKGSTATS_BOT_BLUESKY_PASSWORD: "f",
    });
    expect(destinations.map(({ name }) => name)).toEqual(["x", "bluesky"]);
  });

  it.each([
    [
      { PKGSTATS_BOT_X_API_KEY: "hush", PKGSTATS_BOT_X_ACCESS_TOKEN: "hush" },
      "To post to X, also set PKGSTATS_BOT_X_API_SECRET and PKGSTATS_BOT_X_ACCESS_SECRET.",
    ],
    [{ PKGSTATS_BOT_MASTODON_TOKEN: "hush" }, "also set PKGSTATS_BOT_MASTODON_URL."],
    [{ PKGSTATS_BOT_MASTODON_URL: "http://127.0.0.1" }, "also set PKGSTATS_BOT_MASTODON_TOKEN."],
    [{ PKGSTATS_BOT_BLUESKY_PASSWORD: "hush" }, "also set PKGSTATS_BOT_BLUESKY_HANDLE."],
    [{ PKGSTATS_BOT_WEBHOOK_URL: "localhost/hush" }, "PKGSTATS_BOT_WEBHOOK_URL must be an address"],
    [
      { PKGSTATS_BOT_MASTODON_URL: "http://127.0.0.1", PKGSTATS_BOT_MASTODON_TOKEN: "hush\nhush" },
      "PKGSTATS_BOT_MASTODON_TOKEN holds a space",
    ],
  ])("name what is wrong, and not its value, in %j", async (env, message) => {
    const error = await create(env).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
    expect(error.message).not.toContain("hush");
  });
});

describe("the console", () => {
  it("prints the post without control characters", async () => {
    const written = [];
    const post = aPackagePost({
      version: "1.0.0\u0007",
      description: "Red\u001b\u009b\r\nand \u202ereversed",
    });
    expect(await consoleDestination((text) => written.push(text)).send(post)).toEqual({
      status: "sent",
      url: null,
    });
    expect(written).toEqual([
      "🔥 Popular: fernwick 1.0.0\n\nRed and reversed\n\n📈 1.2M downloads a month\nhttps://stats.example.com/pkg:fernwick\n",
    ]);
  });

  it("fails, and does not throw, when it cannot write", async () => {
    const closed = consoleDestination(() => {
      throw new Error("EPIPE");
    });
    expect(await closed.send(aPackagePost())).toMatchObject({ status: "failed" });
  });
});
