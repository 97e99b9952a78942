import { describe, expect, it, onTestFinished } from "vitest";
import { postDigest } from "../../src/jobs/post-digest.ts";
import { parseAccountName } from "../../src/model/package/names.ts";
import { startUpstreams } from "../stand-ins/upstreams.ts";
import { NOW } from "../support/viewer.ts";
import { aListed, linkTo, namesPostedTo, startBot } from "./bot.ts";

const TOKEN = "made-up-registry-token";

/** The default registry is read with a token, without which it refuses names that hold "secret". */
async function startSignedIn(packages, refusal = 401) {
  const up = await startUpstreams({ now: NOW });
  onTestFinished(up.close);
  up.registry.override(
    ({ path, headers }) => path.includes("secret") && headers.authorization !== `Bearer ${TOKEN}`,
    { status: refusal, json: { error: "no" } },
  );
  return startBot({ up, packages, npmrc: `${up.registry.url.replace("http:", "")}/:_authToken=${TOKEN}` });
}

const digest = (bot, account: string) => postDigest(bot.ctx, { account: parseAccountName(account), linkTo });

const dependingOn = (name: string, dependency: string) =>
  aListed(name, 500)
    .maintainer("moss")
    .manifest({ dependencies: { [dependency]: "^1.0.0" } });

describe("private packages and the bot", () => {
  it.each([401, 403, 404])("posts only what a stranger is served, where others get %i", async (refusal) => {
    const bot = await startSignedIn([aListed("secret-sauce", 900), aListed("fernwick", 1)], refusal);
    expect((await bot.api("/discover/popular")).results[0].name).toBe("secret-sauce");
    await bot.post();
    await expect(bot.post("random")).rejects.toThrow("private");
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick"]);
  });

  it("posts a stranger's view of a name that is served to both", async () => {
    const bot = await startSignedIn([
      aListed("fernwick", 1).version("9.0.0", { description: "Our own fork." }),
    ]);
    const versions = { "1.0.0": { description: "The public one." } };
    bot.up.registry.override(({ headers }) => !headers.authorization, { json: { versions } });
    expect((await bot.post()).content).toMatchObject({ version: "1.0.0", description: "The public one." });
  });

  it("posts nothing when a stranger's request cannot be made", async () => {
    const bot = await startSignedIn([aListed("fernwick", 1)]);
    bot.up.registry.fail(503, { match: ({ headers }) => !headers.authorization });
    await expect(bot.post()).rejects.toThrow("No package could be checked");
    expect(bot.webhook.requests).toEqual([]);
  });

  it("posts no package of a private scope, nor one whose description names it", async () => {
    const bot = await startBot({
      env: { PKGSTATS_PRIVATE_SCOPES: "@acme" },
      packages: [
        aListed("@acme/billing", 9),
        aListed("adapter", 5).description("For @acme/billing."),
        aListed("fernwick", 1),
      ],
    });
    await bot.post("random");
    await expect(bot.post("random")).rejects.toThrow("private");
    expect(namesPostedTo(bot.webhook)).toEqual(["fernwick"]);
  });

  it("leaves private packages, and private dependencies of public ones, out of a digest", async () => {
    const bot = await startSignedIn([
      aListed("secret-sauce", 900).maintainer("moss").advisory("*"),
      aListed("secret-base", 1).deprecated(),
      aListed("withered", 1).deprecated(),
      dependingOn("fernwick", "secret-base"),
      dependingOn("reedling", "withered"),
    ]);
    await digest(bot, "moss");
    const [{ body }] = bot.webhook.posts;
    expect(body.lines).toContainEqual(expect.stringMatching(/^reedling.*Depends on withered/));
    expect(body.lines).toContainEqual(expect.stringMatching(/^fernwick.*see the dashboard/));
    expect(JSON.stringify(body)).not.toContain("secret");
  });

  it("leaves a private scope out of a digest, and sends none for it", async () => {
    const bot = await startBot({
      env: { PKGSTATS_PRIVATE_SCOPES: "@acme" },
      packages: [
        aListed("@acme/billing", 9).maintainer("moss"),
        aListed("@acme/base", 1).deprecated(),
        dependingOn("fernwick", "@acme/base"),
      ],
    });
    await digest(bot, "moss");
    await expect(digest(bot, "acme")).rejects.toThrow("private names are never posted");
    expect(bot.webhook.posts).toHaveLength(1);
    expect(JSON.stringify(bot.webhook.posts)).not.toContain("acme");
  });

  it("sends no digest for an account that has only private packages", async () => {
    const bot = await startSignedIn([aListed("secret-sauce", 900).maintainer("moss")]);
    await expect(digest(bot, "moss")).rejects.toThrow("private names are never posted");
    expect(bot.webhook.requests).toEqual([]);
  });
});
