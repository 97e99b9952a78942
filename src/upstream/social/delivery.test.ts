// Every destination, against its network's stand-in.
import { describe, expect, it, onTestFinished } from "vitest";
import { BlueskyStandIn } from "../../../test/stand-ins/social/bluesky.ts";
import { aDigest, aPackagePost, settingsFrom } from "../../../test/stand-ins/social/examples.ts";
import { MastodonStandIn } from "../../../test/stand-ins/social/mastodon.ts";
import { WebhookStandIn } from "../../../test/stand-ins/social/webhook.ts";
import { XStandIn } from "../../../test/stand-ins/social/x.ts";
import { createDestinations } from "./destinations.ts";

const post = aPackagePost();

async function connect(network, { env = {}, settings = {}, timeoutMs = 20_000 } = {}) {
  await network.start();
  onTestFinished(() => network.close());
  const all = { ...settingsFrom({ ...network.env, ...env }), ...settings };
  const [destination] = await createDestinations(all, {}, { timeoutMs });
  return { network, destination };
}

function expectCause(outcome, status, words) {
  expect(outcome).toEqual({ status, cause: expect.stringContaining(words) });
  expect(outcome.cause).toContain("PKGSTATS_BOT_");
  expect(outcome.cause).not.toContain("made-up");
}

const NETWORKS = {
  x: () => new XStandIn(),
  mastodon: () => new MastodonStandIn(),
  bluesky: () => new BlueskyStandIn(),
  slack: () => new WebhookStandIn("slack"),
  discord: () => new WebhookStandIn("discord"),
  plain: () => new WebhookStandIn("plain"),
};

describe.each(Object.keys(NETWORKS))("%s", (name) => {
  const make = NETWORKS[name];

  it("posts the name, version, description, downloads and link", async () => {
    const { network, destination } = await connect(make());
    expect(await destination.send(post)).toMatchObject({ status: "sent" });
    expect(network.posts.map(({ text }) => text.replaceAll("*", ""))).toEqual([
      "🔥 Popular: fernwick 1.2.3\n\nGrows ferns from plain objects.\n\n📈 1.2M downloads a month\nhttps://stats.example.com/pkg:fernwick",
    ]);
  });

  it.each(["https://stats.example.com", "http://127.0.0.1:3000"])(
    "fits huge fields, linking to %s",
    async (site) => {
      const { network, destination } = await connect(make());
      const long = `@scope/${"a.io_".repeat(41)}`;
      const description = "漢👩‍👩‍👧‍👦<&*".repeat(50_000);
      const huge = aPackagePost({
        name: long,
        version: "1.x".repeat(85),
        description,
        url: `${site}/pkg:${long}`,
      });
      expect(await destination.send(huge)).toMatchObject({ status: "sent" });
      expect(network.posts[0].text).toContain("scope/a");
    },
  );

  it("waits out a short 429", async () => {
    const { network, destination } = await connect(make());
    network.refuseAsTooMany({ times: 2 });
    expect(await destination.send(post)).toMatchObject({ status: "sent" });
    expect(network.posts).toHaveLength(1);
  });

  it("says when a long rate limit lifts, and does not ask again", async () => {
    const { network, destination } = await connect(make());
    network.limitRate({ requests: 1, perMs: 600_000 });
    await destination.send(aPackagePost({ name: "first" }));
    const outcome = await destination.send(post);
    expectCause(outcome, "failed", "429");
    expect((Date.parse(/after (\S+),/.exec(outcome.cause)[1]) - Date.now()) / 60_000).toBeCloseTo(10, 0);
    expect(network.requests.filter(({ status }) => status === 429)).toHaveLength(1);
  });

  it("fails for certain when nothing listens", async () => {
    const { network, destination } = await connect(make());
    await network.close();
    expectCause(await destination.send(post), "failed", "ECONNREFUSED");
  });

  it.each(["drop", 502])("posts once when the reply is lost to %s", async (fault) => {
    const { network, destination } = await connect(make());
    network.acceptThen(fault);
    const outcome = await destination.send(post);
    if (name === "bluesky") expect(outcome.status).toBe("sent");
    else expectCause(outcome, "unknown", "may have gone out");
    expect(network.posts).toHaveLength(1);
    expect(network.requestsTo((request) => network.isPosting(request))).toHaveLength(
      name === "bluesky" ? 2 : 1,
    );
  });

  it("hides secrets that the server echoes", async () => {
    const { network, destination } = await connect(make());
    const secrets = Object.values(network.env).filter((value) => value.includes("made-up"));
    const words = `No\u001b ${secrets.join(" ")}`;
    network.override(/./, { status: 400, json: { error: words, message: words, detail: words } });
    const outcome = await destination.send(post);
    expectCause(outcome, "failed", "400: No ");
    expect(outcome.cause).toContain("[secret]");
  });
});

it("gives up at the time limit, with the outcome unknown, when a reply never comes", async () => {
  const all = await Promise.all(Object.values(NETWORKS).map((make) => connect(make(), { timeoutMs: 3000 })));
  for (const { network } of all) network.acceptThen("hang");
  const outcomes = await Promise.all(all.map(({ destination }) => destination.send(post)));
  for (const outcome of outcomes) expectCause(outcome, "unknown", "did not answer in time");
  for (const { network } of all) expect(network.posts).toHaveLength(1);
});

describe.each(["x", "mastodon", "slack", "discord", "plain"])("%s", (name) => {
  it("says which setting to renew when its token has expired", async () => {
    const { network, destination } = await connect(NETWORKS[name]());
    network.expireToken();
    expectCause(await destination.send(post), "failed", Object.keys(network.env).at(-1));
  });
});

describe.each([
  ["x", "PKGSTATS_BOT_X_API_KEY"],
  ["x", "PKGSTATS_BOT_X_API_SECRET"],
  ["x", "PKGSTATS_BOT_X_ACCESS_TOKEN"],
  ["x", "PKGSTATS_BOT_X_ACCESS_SECRET"],
  ["mastodon", "PKGSTATS_BOT_MASTODON_TOKEN"],
  ["bluesky", "PKGSTATS_BOT_BLUESKY_HANDLE"],
  ["bluesky", "PKGSTATS_BOT_BLUESKY_PASSWORD"],
])("%s", (name, variable) => {
  it(`names ${variable} when it is wrong`, async () => {
    const { network, destination } = await connect(NETWORKS[name](), {
      env: { [variable]: "made-up-wrong" },
    });
    expectCause(await destination.send(post), "failed", variable);
    expect(network.posts).toEqual([]);
  });
});

describe.each(["x", "mastodon", "bluesky"])("%s", (name) => {
  it("takes no digest", async () => {
    const { network, destination } = await connect(NETWORKS[name]());
    expectCause(await destination.send(aDigest(["news"])), "failed", "PKGSTATS_BOT_WEBHOOK_URL");
    expect(network.requests).toEqual([]);
  });

  it.each(["cut-short", "html"])("does not take a reply that is %s for success or refusal", async (fault) => {
    const { network, destination } = await connect(NETWORKS[name]());
    network.fail(fault, { match: (request) => network.isPosting(request) });
    expectCause(await destination.send(post), "unknown", "no readable answer");
  });
});

describe.each(["mastodon", "bluesky"])("%s", (name) => {
  it("posts once when a later run sends the same post again, and twice for two posts", async () => {
    const { network, destination } = await connect(NETWORKS[name]());
    const [later] = await createDestinations(settingsFrom(network.env), {});
    const first = await destination.send(post);
    expect(first).toEqual({ status: "sent", url: expect.stringMatching(/^http/) });
    expect(await later.send(post)).toEqual(first);
    expect(network.posts).toHaveLength(1);
    await later.send({ ...post, key: "another" });
    expect(network.posts).toHaveLength(2);
    expect(destination.idempotentForMs).toBeGreaterThan(0);
  });

  it("fails for certain when the server hangs before the post is sent", async () => {
    const { network, destination } = await connect(NETWORKS[name](), { timeoutMs: 200 });
    network.fail("hang");
    expectCause(await destination.send(post), "failed", "could not be reached");
  });
});

describe("X", () => {
  it("reports a duplicate and a lack of credit", async () => {
    const { network, destination } = await connect(new XStandIn());
    expect(await destination.send(post)).toEqual({ status: "sent", url: "https://x.com/i/status/1" });
    expectCause(await destination.send(post), "failed", "already has this text");
    network.hasCredit = false;
    expectCause(await destination.send(post), "failed", "Add credit");
  });

  it("leaves the link out when told to", async () => {
    const { network, destination } = await connect(new XStandIn(), { settings: { botXLink: false } });
    await destination.send(post);
    expect(network.posts[0].text).toMatch(/downloads a month$/);
  });
});

describe("Mastodon", () => {
  const wordy = aPackagePost({ description: "fern ".repeat(70).trim() });

  it("keeps to the instance's own limit", async () => {
    const { network, destination } = await connect(new MastodonStandIn());
    network.maxCharacters = 140;
    expect(await destination.send(wordy)).toMatchObject({ status: "sent" });
    expect(network.posts[0].text).toContain("fern…");
  });

  it("assumes 500 where the instance states no limit", async () => {
    const { network, destination } = await connect(new MastodonStandIn());
    network.fail(404, { match: "/api/v2/instance" });
    await destination.send(wordy);
    expect(network.posts[0].text).toContain(wordy.content.description);
  });
});

describe("Bluesky", () => {
  const signIns = (network) => network.requestsTo(/createSession/).length;

  it("refreshes an expired token, and signs in again only when that fails too", async () => {
    const { network, destination } = await connect(new BlueskyStandIn());
    await destination.send(aPackagePost({ name: "one" }));
    network.expireToken();
    await destination.send(aPackagePost({ name: "two" }));
    expect([network.posts.length, signIns(network)]).toEqual([2, 1]);
    network.expireToken({ refreshToo: true });
    await destination.send(aPackagePost({ name: "three" }));
    expect([network.posts.length, signIns(network)]).toEqual([3, 2]);
  });

  it("stays unknown when the retry of an unanswered post is refused", async () => {
    const { network, destination } = await connect(new BlueskyStandIn());
    network.acceptThen("drop");
    network.refuseAsTooMany({ waitMs: 600_000 });
    expectCause(await destination.send(post), "unknown", "may have gone out");
  });

  it("writes to the server that the account's DID document names", async () => {
    const { network, destination } = await connect(new BlueskyStandIn());
    const { network: host } = await connect(new BlueskyStandIn());
    const didDoc = { service: [{ id: "#atproto_pds", serviceEndpoint: host.url }] };
    const accessJwt = "a".repeat(1000);
    network.override(/createSession/, { json: { did: "did:plc:a", accessJwt, refreshJwt: "r", didDoc } });
    host.override(/putRecord/, { json: { uri: "at://did:plc:a/post" } });
    expect(await destination.send(post)).toMatchObject({ status: "sent" });
    expect(host.requests.map(({ headers }) => headers.authorization)).toEqual([`Bearer ${accessJwt}`]);
  });

  it("takes a handle written with its @", async () => {
    const env = { PKGSTATS_BOT_BLUESKY_HANDLE: "@bot.example.com" };
    const { destination } = await connect(new BlueskyStandIn(), { env });
    expect(await destination.send(post)).toMatchObject({ status: "sent" });
  });
});

describe("a webhook", () => {
  it("gets the post's data as plain JSON", async () => {
    const { network, destination } = await connect(new WebhookStandIn());
    const scoped = aPackagePost({ name: "@moss/fern.io" });
    await destination.send(scoped);
    const id = network.requests[0].headers["idempotency-key"];
    expect(network.posts[0].body).toMatchObject({
      ...scoped.content,
      id,
      createdAt: "2026-12-21T09:00:00.000Z",
    });
  });

  it("on Discord waits for the message to be saved, keeps its thread, and allows no mention", async () => {
    const { network } = await connect(new WebhookStandIn("discord"));
    const botWebhookUrl = `${network.env.PKGSTATS_BOT_WEBHOOK_URL}?thread_id=7`;
    await (await createDestinations({ botWebhookUrl }, {}))[0].send(post);
    expect(Object.fromEntries(network.requests[0].query)).toEqual({ thread_id: "7", wait: "true" });
    expect(network.posts[0].body.allowed_mentions).toEqual({ parse: [] });
  });

  it("sends credentials in its address as basic authentication", async () => {
    const { network } = await connect(new WebhookStandIn());
    const botWebhookUrl = network.env.PKGSTATS_BOT_WEBHOOK_URL.replace("//", "//bot:p%40ss@");
    await (await createDestinations({ botWebhookUrl }, {}))[0].send(post);
    expect(network.requests[0].headers.authorization).toBe(`Basic ${btoa("bot:p@ss")}`);
  });

  it("is not followed to another address", async () => {
    const { network, destination } = await connect(new WebhookStandIn());
    network.fail(301, { headers: { location: "/elsewhere" }, times: 1 });
    expectCause(await destination.send(post), "failed", "301");
    expect(network.requests).toHaveLength(1);
  });

  it.each(["slack", "discord"])(
    "on %s gets a long digest's first lines and a count of the rest",
    async (shape) => {
      const { network, destination } = await connect(new WebhookStandIn(shape));
      await destination.send(
        aDigest(Array.from({ length: 900 }, (_, index) => `fern${index} was published`)),
      );
      const [{ text }] = network.posts;
      expect(text).toContain("• fern0 was published\n");
      expect(text).toContain(
        `…and ${900 - text.match(/•/g).length} more\n\nhttps://stats.example.com/%40moss`,
      );
    },
  );
});
