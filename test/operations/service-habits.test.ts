import { describe, expect, it, onTestFinished } from "vitest";
import { loadSettings } from "../../src/config/settings.ts";
import { DAY_MS } from "../../src/model/day.ts";
import { VISITOR } from "../../src/runtime/flights.ts";
import { aPackage } from "../builders/package.ts";
import { statusOf } from "../packages/read-page.ts";
import { startUpstreams } from "../stand-ins/upstreams.ts";
import { aFolder } from "../support/database.ts";
import { isolatedEnv } from "../support/settings.ts";
import { NOW, startViewer } from "../support/viewer.ts";

async function withToken(...packages) {
  const up = await startUpstreams({ now: NOW });
  onTestFinished(up.close);
  return startViewer({ up, packages, npmrc: `${up.registry.url.replace("http:", "")}/:_authToken=made-up` });
}

async function settled(viewer, path) {
  await viewer.api(path);
  await viewer.settle();
  return viewer.api(path);
}

describe("a token that the registry refuses", () => {
  it.each([401, 403])("does not keep a public account list from us (%i)", async (status) => {
    const viewer = await withToken(aPackage("fernwick").maintainer("wren"));
    viewer.up.registry.refusesTokensWith = status;
    expect(await viewer.api("/accounts/wren")).toMatchObject({
      complete: true,
      packages: [{ name: "fernwick" }],
    });
  });

  it("leaves search to find an account whose list is refused to everyone", async () => {
    const viewer = await withToken(aPackage("fernwick").maintainer("wren"));
    viewer.up.registry.fail(403, { match: /^\/-\/(org|user)\// });
    expect(await viewer.api("/accounts/wren")).toMatchObject({
      complete: false,
      packages: [{ name: "fernwick" }],
    });
  });

  it("is still reported where an anonymous request finds nothing", async () => {
    const viewer = await withToken();
    viewer.up.registry.override(/vault/, ({ headers }) =>
      headers.authorization ? { status: 401 } : undefined,
    );
    expect((await viewer.api("/packages/vault")).detail).toContain("Check the token");
  });
});

describe("GitHub", () => {
  it("is asked once about a blocked repository, and goes on answering for the others", async () => {
    const packages = [
      aPackage("blocked").repo("wren/blocked", { blocked: true }),
      aPackage("open").repo("wren/open", { stars: 7 }),
    ];
    const viewer = await startViewer({ packages });
    for (const name of ["blocked", "blocked@1.0.0"]) await settled(viewer, `/packages/${name}`);
    expect(viewer.up.github.requestsTo(/blocked$/)).toHaveLength(1);
    expect((await viewer.api("/packages/open")).github.stars).toBe(7);
  });

  it("shows nothing of a private repository that its token can see", async () => {
    const packages = [aPackage("nosy").repo("acme/secret", { private: true, stars: 4242 })];
    const viewer = await startViewer({ packages, env: { PKGSTATS_GITHUB_TOKEN: "made-up" } });
    expect(await viewer.ctx.upstreams.github.get("acme/secret", "/releases", VISITOR)).toBeNull();
    expect(JSON.stringify(await viewer.api("/packages/nosy"))).not.toContain("4242");
    expect(viewer.up.github.requestsTo(/releases/)).toEqual([]);
  });

  it("is asked without a token that it refuses", async () => {
    const packages = [aPackage("open").repo("wren/open", { stars: 7 })];
    const viewer = await startViewer({ packages, env: { PKGSTATS_GITHUB_TOKEN: "expired" } });
    viewer.up.github.override(/./, ({ headers }) => (headers.authorization ? { status: 401 } : undefined));
    expect((await viewer.api("/packages/open")).github.stars).toBe(7);
  });

  it.each([
    [{ GITHUB_TOKEN: "usual" }, "usual"],
    [{ GH_TOKEN: "usual" }, "usual"],
    [{ GH_TOKEN: "usual", PKGSTATS_GITHUB_TOKEN: "own" }, "own"],
    [{ GH_TOKEN: "usual", PKGSTATS_GITHUB_URL: "http://127.0.0.1:9" }, undefined],
  ])("has the token of %o", async (env, token) => {
    const cwd = aFolder();
    const settings = await loadSettings({
      cwd,
      env: isolatedEnv(cwd, { PKGSTATS_PUBLIC_STATS: "on", ...env }),
    });
    expect(settings.githubToken).toBe(token);
  });
});

describe("download counts", () => {
  const DAYS = ["2026-06-08", "2026-06-09", "2026-06-10", "2026-06-11", "2026-06-12"];
  const flat = () => [aPackage("fernwick").daily(1000)];
  const figures = async (viewer) => {
    const { growth, downloads } = await settled(viewer, "/packages/fernwick");
    return { growth, month: downloads.month };
  };

  it("take a trickle for an outage, and the refilled days once they come", async () => {
    const viewer = await startViewer({ packages: flat() });
    viewer.up.downloads.undercount(0.01, ...DAYS);
    expect(await figures(viewer)).toEqual({ growth: 0, month: 25_000 });
    viewer.up.downloads.refill(...DAYS);
    viewer.clock.advance(DAY_MS);
    expect(await figures(viewer)).toEqual({ growth: 0, month: 30_000 });
  });

  it("are fetched again for days whose total has changed", async () => {
    const viewer = await startViewer({ packages: flat() });
    viewer.up.downloads.undercount(0.6, ...DAYS);
    expect((await figures(viewer)).month).toBe(28_000);
    viewer.up.downloads.refill(...DAYS);
    viewer.clock.advance(DAY_MS);
    expect(await figures(viewer)).toEqual({ growth: 0, month: 30_000 });
    viewer.up.downloads.clearRequests();
    await settled(viewer, "/packages/fernwick@1.0.0");
    expect(viewer.up.downloads.requests).toEqual([]);
  });

  it("come on a new store while only the whole registry's fail, and learn of an outage later", async () => {
    const viewer = await startViewer({ packages: flat() });
    viewer.up.downloads.outage("2026-06-01");
    const recover = viewer.up.downloads.fail(500, { match: /^\/downloads\/range\/[^/]+$/ });
    expect((await figures(viewer)).month).toBe(29_000);
    recover();
    viewer.clock.advance(DAY_MS);
    expect((await figures(viewer)).growth).toBe(0);
  });
});

it("serves a visitor before work whose own visitor has left", async () => {
  const names = Array.from({ length: 30 }, (_, index) => `crawled-${index}`);
  const viewer = await startViewer({ packages: [...names, "wanted"].map((name) => aPackage(name)) });
  const { registry } = viewer.up;
  registry.fail("hang", { match: /crawled-\d+$/ });
  const leaving = new AbortController();
  const crawls = names.map((name) =>
    viewer.fetch(`/api/v1/versions/${name}`, { signal: leaving.signal }).catch(() => {}),
  );
  await expect.poll(() => registry.requests.length).toBe(24);
  await expect.poll(() => viewer.ctx.upstreams.gates[0].depth()).toBe(6);
  leaving.abort();
  await Promise.all(crawls);
  expect(await statusOf(viewer, "/api/v1/versions/wanted")).toBe(200);
  expect(registry.requests.map(({ path }) => path).slice(24)).toEqual(["/wanted"]);
});

it("takes an advisory whose range cannot be read to cover the version", async () => {
  const viewer = await startViewer({ packages: [aPackage("fernwick")] });
  const advisory = {
    id: 1,
    title: "A made-up flaw",
    severity: "high",
    vulnerable_versions: "before the fix",
  };
  viewer.up.registry.override(/advisories/, { json: { fernwick: [advisory] } });
  expect((await viewer.api("/packages/fernwick")).advisories).toMatchObject([{ title: "A made-up flaw" }]);
});
