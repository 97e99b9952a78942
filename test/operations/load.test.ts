import { describe, expect, it } from "vitest";
import { anApp, bearer, EVERYWHERE, READER } from "./app.ts";

const TWO_A_MINUTE = { ...EVERYWHERE, PKGSTATS_RATE_LIMIT: "2" };
const from = (remoteAddress: string) => ({ remoteAddress });

async function inTurn<T>(items: T[], ask: (item: T) => Promise<number>): Promise<number[]> {
  const statuses = [];
  for (const item of items) statuses.push(await ask(item));
  return statuses;
}

describe("the rate limit", () => {
  it("is 600 a minute by default, and off on loopback", async () => {
    const visits = Array(601).fill("/robots.txt");
    expect((await inTurn(visits, (await anApp(EVERYWHERE)).status)).indexOf(429)).toBe(600);
    expect(await inTurn(visits, (await anApp()).status)).not.toContain(429);
  });

  it("answers 429 with Retry-After, to that client alone, and spares health checks and assets", async () => {
    const { ask, status, routes } = await anApp(TWO_A_MINUTE);
    expect(await inTurn(["/about", "/about", "/about", "/assets/absent.js"], status)).toEqual([
      200, 200, 429, 429,
    ]);
    const refused = await ask("/api/v1/packages/fernwick");
    expect(refused.json()).toMatchObject({ status: 429, detail: expect.stringContaining("over 2 requests") });
    expect(Number(refused.headers["retry-after"])).toSatisfy((seconds) => seconds >= 1 && seconds <= 60);
    const asset = routes.find(({ url }) => url.startsWith("/assets/")).url;
    expect(await inTurn(["/healthz", "/healthz?probe=1", asset], status)).toEqual([200, 200, 200]);
    expect(await status("/about", {}, from("192.0.2.8"))).toBe(200);
  });

  it("counts wrong tokens, at any address", async () => {
    const { status } = await anApp({ ...TWO_A_MINUTE, PKGSTATS_ACCESS_TOKEN: READER });
    const guesses = await inTurn(["a", "b", READER], (token) => status("/assets/x", bearer(token)));
    expect(guesses).toEqual([401, 401, 429]);
  });

  it("takes one IPv6 network for one client", async () => {
    const { status } = await anApp(TWO_A_MINUTE);
    const clients = ["2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:0:1::1"];
    expect(await inTurn(clients, (client) => status("/about", {}, from(client)))).toEqual([
      200, 200, 429, 200,
    ]);
  });

  it("believes X-Forwarded-For from a trusted proxy alone, and only what that proxy added", async () => {
    const { status } = await anApp({ ...TWO_A_MINUTE, PKGSTATS_TRUST_PROXY: "198.51.100.0/24, loopback" });
    const through = (peer: string) => (chain: string) =>
      status("/about", { "x-forwarded-for": chain }, from(peer));
    const clients = ["192.0.2.1", "192.0.2.2", "192.0.2.3"];
    expect(await inTurn(clients, through("198.51.100.9"))).toEqual([200, 200, 200]);
    expect(await inTurn(clients, through("203.0.113.9"))).toEqual([200, 200, 429]);
    const claimed = clients.map((client) => `${client}, 192.0.2.50`);
    expect(await inTurn(claimed, through("198.51.100.9"))).toEqual([200, 200, 429]);
  });
});

describe("an upstream's queue", () => {
  it("turns visitors away with 503 and Retry-After once it holds a minute's work, and stored pages go on", async () => {
    const { ask, status, ctx } = await anApp({ PKGSTATS_UPSTREAM_RPS: "0.05" });
    expect(await status("/api/v1/versions/fernwick")).toBe(200);
    const crowd = Array.from({ length: 30 }, (_, index) => ask(`/api/v1/versions/unseen-${index}`));
    const refused = await Promise.race(crowd);
    expect([refused.statusCode, refused.headers["retry-after"]]).toEqual([503, "10"]);
    expect(refused.json().detail).toContain("too many of our requests waiting");
    await expect
      .poll(async () => (await ask("/metrics")).body)
      .toContain('pkgstats_queue_depth{service="registry"} 4');
    expect(await status("/api/v1/versions/fernwick?again")).toBe(200);
    await ctx.upstreams.close();
    expect(new Set((await Promise.all(crowd)).map(({ statusCode }) => statusCode))).toEqual(new Set([503]));
  });
});
