import { describe, expect, it, vi } from "vitest";
import { BACKGROUND, VISITOR } from "../../src/runtime/flights.ts";
import { loadAdvisoriesOn } from "../../src/services/package/advisories.ts";
import { loadPackage } from "../../src/services/package/record.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { factsOf, settledPage, statusOf, textsOf } from "./read-page.ts";

const numbered = (count) =>
  Array.from({ length: count }, (_, index) => aPackage(`p${index}`).repo(`quillmoor/p${index}`));

function hold(service, match) {
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  service.override(match, () => released);
  return () => release(undefined);
}

describe("the upstream layer", () => {
  it("makes one request of each kind for 50 visitors to a new package", async () => {
    const viewer = await startViewer({
      packages: [aPackage("fernwick").readme("# Hi").repo("quillmoor/fernwick").daily(3)],
    });
    for (const service of viewer.up.services) service.delayMs = 50;
    const paths = [
      "/pkg:fernwick",
      "/pkg:fernwick@1?tab=files",
      "/api/v1/packages/fernwick",
      "/api/v1/readme/fernwick",
    ];
    const statuses = await Promise.all(
      Array.from({ length: 50 }, (_, index) => statusOf(viewer, paths[index % paths.length])),
    );
    await viewer.settle();
    expect(new Set(statuses)).toEqual(new Set([200]));
    expect(viewer.up.registry.requestsTo("/fernwick")).toHaveLength(1);
    const asked = viewer.up.services.flatMap(({ requests }) => requests.map(({ url }) => url));
    expect(asked).toEqual([...new Set(asked)]);
  });

  it("does not ask again for a visitor whose read of the store was overtaken by the answer", async () => {
    const viewer = await startViewer({ packages: numbered(1) });
    const { documents } = viewer.ctx.store;
    const visit = () =>
      Promise.all([
        loadPackage(viewer.ctx, "p0"),
        loadAdvisoriesOn(viewer.ctx, { name: "p0", version: "1.0.0" }),
      ]);
    await visit();
    await viewer.settle();
    vi.spyOn(documents, "get").mockResolvedValueOnce(null);
    vi.spyOn(documents, "getMany").mockResolvedValueOnce(new Map());
    expect(await visit()).toMatchObject([{ status: "found" }, { status: "found" }]);
    expect(viewer.up.registry.requests).toHaveLength(2);
  });

  it("does not ask again while the answer waits for a busy store", async () => {
    const viewer = await startViewer({ packages: numbered(1) });
    let endWrite = () => {};
    vi.spyOn(viewer.ctx.store.packages, "save").mockReturnValueOnce(
      new Promise((resolve) => {
        endWrite = resolve;
      }),
    );
    const visits = [await loadPackage(viewer.ctx, "p0"), await loadPackage(viewer.ctx, "p0")];
    endWrite();
    expect(visits).toMatchObject([{ status: "found" }, { status: "found" }]);
    expect(viewer.up.registry.requests).toHaveLength(1);
  });

  it("lets a visitor past background work, also for a package that was queued among it", async () => {
    const packages = numbered(40);
    const viewer = await startViewer({ packages: [packages, aPackage("wanted")] });
    const release = hold(viewer.up.registry, /^\/p(?!39)\d+$/);
    const work = packages.map(({ name }) => viewer.ctx.upstreams.packuments.fetch(name, null, BACKGROUND));
    await expect.poll(() => viewer.up.registry.requests.length, { timeout: 20_000 }).toBe(16);
    expect(await statusOf(viewer, "/api/v1/versions/wanted")).toBe(200);
    expect(await statusOf(viewer, "/api/v1/versions/p39")).toBe(200);
    expect(viewer.up.registry.requests).toHaveLength(18);
    release();
    await Promise.all(work);
  });

  it("sits out a short 429, and passes a long one on without asking again", async () => {
    const viewer = await startViewer({ packages: numbered(3) });
    const { registry } = viewer.up;
    registry.fail(429, { times: 1, headers: { "retry-after": "0" } });
    expect(await statusOf(viewer, "/api/v1/versions/p0")).toBe(200);
    expect(registry.requests[1].at - registry.requests[0].at).toBeGreaterThan(990);
    registry.fail(429, { times: 1, headers: { "retry-after": "120" } });
    for (const name of ["p1", "p2"]) {
      const response = await viewer.fetch(`/api/v1/versions/${name}`);
      expect(response.status).toBe(503);
      expect(Number(response.headers.get("retry-after"))).toBeGreaterThan(60);
    }
    expect(registry.requests).toHaveLength(3);
    expect(await statusOf(viewer, "/api/v1/versions/p0")).toBe(200);
  });

  it("tries once more after a reset or a reply cut short", async () => {
    const viewer = await startViewer({ packages: numbered(2) });
    for (const [index, fault] of ["down", "cut-short"].entries()) {
      viewer.up.registry.fail(fault, { times: 1 });
      expect(await statusOf(viewer, `/api/v1/versions/p${index}`)).toBe(200);
    }
  });

  it.each([
    ["resets every connection", (service) => service.fail("down"), "cannot be reached"],
    ["refuses connections", (service) => service.close(), "cannot be reached"],
    ["never answers", (service) => service.fail("hang"), "did not answer in time"],
  ])("skips a service that %s, and comes back to it", async (_, breakIt, cause) => {
    const viewer = await startViewer({
      packages: numbered(5),
      env: { PKGSTATS_UPSTREAM_TIMEOUT_SECONDS: "1" },
    });
    const { github } = viewer.up;
    const ask = (slug) => viewer.ctx.upstreams.github.repository(slug, VISITOR).catch((error) => error);
    await breakIt(github);
    await Promise.all(["a/a", "a/b", "a/c"].map(ask));
    github.clearRequests();
    expect((await ask("a/d")).message).toContain(cause);
    expect(github.requests).toEqual([]);

    const page = await settledPage(viewer, "/pkg:p0");
    expect(factsOf(page).Repository).toContain(cause);
    await github.close();
    await github.start();
    github.clearFaults();
    await expect.poll(() => ask("quillmoor/p1"), { timeout: 30_000 }).toMatchObject({ stars: 0 });
  });

  it("shows the rest of a page while a part hangs", async () => {
    const viewer = await startViewer({
      packages: numbered(1),
      env: { PKGSTATS_UPSTREAM_TIMEOUT_SECONDS: "600" },
    });
    viewer.up.github.fail("hang");
    viewer.up.downloads.fail("hang");
    const page = await viewer.page("/pkg:p0");
    expect(textsOf(page, "h1")).toEqual(["p0"]);
    expect(factsOf(page).Repository).toContain("Still loading");
  });

  it("asks nobody when offline", async () => {
    const viewer = await startViewer({ packages: numbered(1), env: { PKGSTATS_OFFLINE: "on" } });
    expect(await viewer.api("/packages/p0")).toMatchObject({
      status: 503,
      detail: expect.stringContaining("offline"),
    });
    expect(viewer.up.services.flatMap(({ requests }) => requests)).toEqual([]);
  });
});
