import { beforeAll, describe, expect, it } from "vitest";
import { indexRegistry } from "../../src/services/discovery/sync-all.ts";
import { aPackage } from "../builders/package.ts";
import { startVerdaccio, type Verdaccio } from "../support/verdaccio.ts";
import { startViewer } from "../support/viewer.ts";
import { found, fresh, listed, namesOf, suggested } from "./indexing.ts";

describe("on Verdaccio", () => {
  let verdaccio: Verdaccio;
  beforeAll(async () => {
    verdaccio = await startVerdaccio({ protectedScopes: ["@acme"] });
    await verdaccio.publish(
      aPackage("fernwick").description("A Router"),
      aPackage("@acme/ui")
        .description("Buttons")
        .manifest({ dependencies: { fernwick: "^1.0.0" } }),
    );
    return verdaccio.close;
  });

  const start = () =>
    startViewer({
      npmrc: verdaccio.npmrcAuth,
      env: { PKGSTATS_REGISTRY: verdaccio.url, PKGSTATS_DOWNLOADS_URL: "off" },
    });

  it("indexes every package, for suggestions, lists and dependents", async () => {
    const viewer = await start();
    const progress = [];
    expect(await indexRegistry(viewer.ctx, (...step) => progress.push(step))).toEqual({
      listed: 2,
      failed: [],
    });
    expect(progress).toEqual([
      [1, 2],
      [2, 2],
    ]);
    expect(await suggested(viewer, "butt")).toEqual(["@acme/ui"]);
    // Verdaccio's own search minds the case.
    expect(await found(viewer, "router")).toEqual(["fernwick"]);
    expect(await listed(viewer, "newest")).toEqual({ pool: 2, names: ["@acme/ui", "fernwick"] });
    expect(namesOf(await fresh(viewer, "/dependents/fernwick"))).toEqual(["@acme/ui"]);
  });

  it("reads a listing of more than one page", async () => {
    await verdaccio.publish(...Array.from({ length: 255 }, (_, index) => aPackage(`widget-${index}`)));
    const viewer = await start();
    expect(await indexRegistry(viewer.ctx)).toEqual({ listed: 257, failed: [] });
    expect((await listed(viewer, "newest")).pool).toBe(257);
  });
});

it("names the packages that could not be fetched, and keeps what the listing said", async () => {
  const viewer = await startViewer({ packages: [aPackage("alder"), aPackage("birch")] });
  const objects = ["alder", "birch"].map((name) => ({ package: { name } }));
  viewer.up.registry.override("/-/v1/search", { json: { objects } });
  viewer.up.registry.fail(500, { match: "/birch" });
  expect(await indexRegistry(viewer.ctx)).toEqual({
    listed: 2,
    failed: [{ name: "birch", cause: expect.stringContaining("500") }],
  });
  expect(await suggested(viewer, "bir")).toEqual(["birch"]);
});

it("says so when the registry cannot list itself", async () => {
  const viewer = await startViewer();
  await expect(indexRegistry(viewer.ctx)).rejects.toThrow("cannot list its packages");
});

it("never lists a mirror of the public registry", async () => {
  const viewer = await startViewer({ env: { PKGSTATS_PUBLIC_STATS: "on" } });
  await expect(indexRegistry(viewer.ctx)).rejects.toThrow("Only a private registry");
  expect(viewer.up.registry.requests).toEqual([]);
});
