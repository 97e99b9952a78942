import { expect, it } from "vitest";
import { DAY_MS } from "../../src/model/day.ts";
import { found } from "../../src/model/lookup.ts";
import { withFreshAnswers } from "../../src/services/context.ts";
import { loadPackage } from "../../src/services/package/record.ts";
import { defineResource, load } from "../../src/services/resources/resource.ts";
import { jsonKind } from "../../src/store/documents/documents.ts";
import { aPackage } from "../builders/package.ts";
import { importRows } from "../discovery/indexing.ts";
import { settledPage, statusOf } from "../packages/read-page.ts";
import { aDatabase } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";

const packages = () =>
  ["fernwick", "mossbank", "lichen"].map((name) => aPackage(name).version("1.0.0").daily(10));

const cacheHits = async (viewer) =>
  Number(/kind="page".*} (\d+)/.exec(await (await viewer.fetch("/metrics")).text())?.[1] ?? 0);

async function isCached(viewer, path) {
  const before = await cacheHits(viewer);
  await statusOf(viewer, path);
  return (await cacheHits(viewer)) > before;
}

async function cache(viewer, path) {
  await settledPage(viewer, path);
  await expect.poll(() => isCached(viewer, path), { timeout: 10_000 }).toBe(true);
}

it("keeps a page cached through writes about other packages, and ends it with one about its own", async () => {
  const viewer = await startViewer({ packages: packages() });
  await cache(viewer, "/pkg:fernwick");
  await settledPage(viewer, "/pkg:mossbank");
  expect(await isCached(viewer, "/pkg:fernwick")).toBe(true);

  viewer.up.add(aPackage("fernwick").version("1.0.0").version("1.1.0").daily(10));
  await loadPackage(withFreshAnswers(viewer.ctx), "fernwick", 0);
  expect((await viewer.page("/pkg:fernwick")).text).toContain("1.1.0");
});

it("ends a page when another process writes its subject", async () => {
  const env = { PKGSTATS_DATABASE: await aDatabase() };
  const viewer = await startViewer({ packages: packages(), env });
  const other = await startViewer({ up: viewer.up, env });
  await cache(viewer, "/api/v1/versions/fernwick");
  viewer.up.add(aPackage("fernwick").version("1.0.0").version("1.1.0"));
  await loadPackage(withFreshAnswers(other.ctx), "fernwick", 0);
  await expect.poll(async () => (await viewer.api("/versions/fernwick")).versions.length).toBe(2);
});

it("ends a list with any package's write", async () => {
  const viewer = await startViewer({ packages: packages() });
  await settledPage(viewer, "/pkg:fernwick");
  await cache(viewer, "/api/v1/discover/popular");
  await settledPage(viewer, "/pkg:mossbank");
  expect((await viewer.api("/discover/popular")).results).toHaveLength(2);
});

it("gives a value the staleness of its source, and works it out again soon", async () => {
  const viewer = await startViewer({ packages: packages() });
  const LATEST = defineResource({
    kind: jsonKind("made-up"),
    upstream: "none",
    subject: () => "lichen",
    maxAgeMs: () => 30 * DAY_MS,
    fetch: async (ctx) => (await loadPackage(ctx, "fernwick")).value.latest.version,
  });
  await loadPackage(viewer.ctx, "fernwick");
  viewer.up.add(aPackage("fernwick").version("2.0.0"));
  viewer.clock.advance(DAY_MS);
  expect(await load(viewer.ctx, LATEST, null)).toEqual(found("1.0.0", viewer.clock.now(), true));
  await viewer.settle();
  viewer.clock.advance(60_000);
  expect(await load(withFreshAnswers(viewer.ctx), LATEST, null)).toMatchObject({
    value: "2.0.0",
    stale: false,
  });
});

it("takes what is dated in the future for stale", async () => {
  const viewer = await startViewer({ packages: packages() });
  viewer.clock.advance(30 * DAY_MS);
  await viewer.api("/packages/fernwick");
  await viewer.settle();
  viewer.clock.advance(-30 * DAY_MS);
  viewer.up.add(aPackage("fernwick").version("1.0.0").version("1.1.0").daily(10).advisory("*"));
  await viewer.api("/packages/fernwick");
  await viewer.settle();
  await viewer.api("/packages/fernwick");
  await viewer.settle();
  expect(await viewer.api("/packages/fernwick")).toMatchObject({ version: "1.1.0", advisories: [{}] });
  expect((await viewer.api("/packages/fernwick@1.0.0?again")).version).toBe("1.0.0");
});

it("takes only the registry's own 404 for a package that is gone, and keeps an imported count even then", async () => {
  const viewer = await startViewer({ packages: packages(), env: { PKGSTATS_DOWNLOADS_URL: "off" } });
  const revalidate = () => loadPackage(withFreshAnswers(viewer.ctx), "fernwick", 0);
  await importRows(viewer, [["fernwick", 4321]]);
  await revalidate();
  viewer.up.registry.fail(404, { times: 1 });
  expect(await revalidate()).toMatchObject({
    status: "found",
    stale: true,
    refreshFailure: expect.stringContaining("web page"),
  });

  viewer.up.remove("fernwick");
  expect((await revalidate()).status).toBe("missing");
  expect((await viewer.api("/discover/popular")).results).toEqual([]);
  viewer.up.add(aPackage("fernwick"));
  viewer.clock.advance(60_000);
  await revalidate();
  expect((await viewer.api("/discover/popular")).results).toMatchObject([{ downloads: { month: 4321 } }]);
});
