import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { settledPage, statusOf } from "./read-page.ts";

const ROUTES = ["packages", "readme", "versions", "dependencies", "tree", "files", "changelog"];
const PAST_REFRESH_MS = 16 * 60_000;

async function statusesOf(viewer, name) {
  const paths = [
    `/pkg:${name}`,
    `/pkg:${name}?tab=versions`,
    ...ROUTES.map((route) => `/api/v1/${route}/${name}`),
  ];
  const statuses = new Set();
  for (const path of paths) statuses.add(await statusOf(viewer, path));
  return [...statuses];
}

describe("what cannot be shown", () => {
  it("is 404 when unknown, 410 when unpublished, and 400 when it is no name", async () => {
    const packages = [
      aPackage("pulled").unpublished("2024-03-09T10:00:00Z"),
      aPackage("hollow").packument({ versions: {} }),
    ];
    const viewer = await startViewer({ packages });
    expect(await statusesOf(viewer, "absent")).toEqual([404]);
    expect(await statusesOf(viewer, "hollow")).toEqual([404]);
    expect(await statusesOf(viewer, "pulled")).toEqual([410]);
    expect((await viewer.page("/pkg:pulled")).text).toContain("unpublished on 9 Mar 2024");
    viewer.up.registry.clearRequests();
    for (const name of ["a%20b", ".hidden", "@scope", "a/b", "..%2F-%2Fping", "a%00", "x".repeat(215)])
      expect([name, await statusesOf(viewer, name)]).toEqual([name, [400]]);
    expect(viewer.up.registry.requests).toEqual([]);
  });

  it("names the bad input", async () => {
    const viewer = await startViewer({ packages: [aPackage("fernwick")] });
    const response = await viewer.fetch("/api/v1/packages/a%20b");
    expect(response.headers.get("content-type")).toContain("application/problem+json");
    expect((await response.json()).detail).toContain('"a b"');
    const inputs = {
      "/pkg:%3Cb%3E": '"<b>"',
      "/pkg:fernwick?tab=dependents&page=0": "page",
      "/pkg:fernwick?tab=dependents&page=two": "page",
      "/pkg:fernwick?tab=x": "tab",
    };
    for (const [path, named] of Object.entries(inputs))
      expect(await viewer.page(path)).toMatchObject({ status: 400, text: expect.stringContaining(named) });
  });

  it.each([500, 401, "html", "cut-short", "down"])(
    "is 503, and is not stored, when the registry's answer is %s",
    async (fault) => {
      const viewer = await startViewer({ packages: [aPackage("fernwick")] });
      const recover = viewer.up.registry.fail(fault);
      expect(await statusesOf(viewer, "fernwick")).toEqual([503]);
      expect((await viewer.fetch("/pkg:fernwick")).headers.get("retry-after")).toMatch(/^\d+$/);
      recover();
      await expect.poll(() => statusOf(viewer, "/api/v1/versions/fernwick"), { timeout: 20_000 }).toBe(200);
    },
  );

  it("is 503 for JSON that is no packument, and for an old 404 that cannot be confirmed", async () => {
    const viewer = await startViewer();
    for (const [index, json] of [
      null,
      [],
      "text",
      { error: "Not found" },
      { versions: { "1.0.0": 1 } },
    ].entries()) {
      viewer.up.registry.override(`/odd-${index}`, { json });
      expect(await statusOf(viewer, `/api/v1/packages/odd-${index}`)).toBe(503);
    }
    expect(await statusOf(viewer, "/pkg:absent")).toBe(404);
    viewer.clock.advance(61_000);
    viewer.up.registry.fail(500);
    expect(await statusOf(viewer, "/pkg:absent")).toBe(503);
  });

  it("is null, not zero, and no answer to reuse, when a side service fails", async () => {
    const viewer = await startViewer({
      packages: [aPackage("fernwick").repo("quillmoor/fernwick").daily(5)],
    });
    viewer.up.github.fail(500);
    viewer.up.registry.fail(502, { match: /advisories/ });
    const response = await viewer.fetch("/api/v1/packages/fernwick");
    expect(await response.json()).toMatchObject({ github: null, advisories: null });
    expect(response.headers.get("cache-control")).not.toContain("max-age");
    expect((await settledPage(viewer, "/pkg:fernwick")).text).not.toMatch(/0 stars|None known/);
  });
});

describe("a stored package", () => {
  async function storedAndStale() {
    const viewer = await startViewer({ packages: [aPackage("fernwick")] });
    await viewer.api("/packages/fernwick");
    await viewer.settle();
    viewer.clock.advance(PAST_REFRESH_MS);
    return viewer;
  }

  async function askTwice(viewer) {
    const first = await viewer.api("/packages/fernwick");
    await viewer.settle();
    return [first, await viewer.api("/packages/fernwick")];
  }

  it("is served at once when stale, and refreshed behind the request", async () => {
    const viewer = await storedAndStale();
    viewer.up.add(aPackage("fernwick").version("1.0.0").version("1.1.0"));
    expect(await askTwice(viewer)).toMatchObject([
      { version: "1.0.0", stale: true },
      { version: "1.1.0", stale: false },
    ]);
  });

  it("is revalidated by its ETag", async () => {
    const viewer = await storedAndStale();
    const [, second] = await askTwice(viewer);
    expect(second).toMatchObject({ stale: false, fetchedAt: new Date(viewer.clock.now()).toISOString() });
    expect(viewer.up.registry.requestsTo("/fernwick").map(({ status }) => status)).toEqual([200, 304]);
    const etag = (await viewer.fetch("/api/v1/versions/fernwick")).headers.get("etag");
    expect(
      (await viewer.fetch("/api/v1/versions/fernwick", { headers: { "if-none-match": etag } })).status,
    ).toBe(304);
  });

  it("outlives an outage, and says how old it is", async () => {
    const viewer = await storedAndStale();
    viewer.up.registry.fail(503);
    expect(await askTwice(viewer)).toMatchObject([{ stale: true }, { version: "1.0.0", stale: true }]);
    expect((await viewer.page("/pkg:fernwick")).text).toMatch(/16 minutes ago.*503/);
  });

  it("goes when the registry drops it", async () => {
    const viewer = await storedAndStale();
    viewer.up.remove("fernwick");
    expect((await askTwice(viewer))[1].status).toBe(404);
  });
});
