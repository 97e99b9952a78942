import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { VISITOR } from "../../src/runtime/flights.ts";
import { backup, restore } from "../../src/services/operations/backup.ts";
import { aPackage } from "../builders/package.ts";
import { fixtureOf, SETTINGS } from "../fixtures/store.ts";
import { statusOf } from "../packages/read-page.ts";
import { startGitLab } from "../stand-ins/gitlab.ts";
import { startUpstreams, type Upstreams } from "../stand-ins/upstreams.ts";
import { aDatabase, aStoreFile } from "../support/database.ts";
import { NOW, startViewer } from "../support/viewer.ts";

const ledger = () =>
  aPackage("@acme/ledger").description("Secret books.").readme("Secret manual.").repo("acme/ledger");

const heard = ({ services }: Upstreams): string =>
  services.flatMap(({ requests }) => requests.map(({ url, body }) => url + body)).join("\n");

async function twoRegistries(...publicPackages) {
  const up = await startUpstreams({ now: NOW });
  up.add(aPackage("fernwick").daily(5), ...publicPackages);
  const gitlab = await startGitLab("acme", up.registry.url, [ledger()]);
  onTestFinished(() => Promise.all([up.close(), gitlab.close()]));
  const env = { PKGSTATS_DATABASE: await aDatabase() };
  const viewerWith = (npmrc = "", more = {}) => startViewer({ up, npmrc, env: { ...env, ...more } });
  return { up, gitlab, viewerWith };
}

async function open(viewer, name) {
  const answer = await viewer.api(`/packages/${name}`);
  await viewer.settle();
  return answer;
}

describe("a private package, under a configuration that lacks its registry", () => {
  it("is hidden from a server that is already running, is sent nowhere, and stays whole", async () => {
    const { up, gitlab, viewerWith } = await twoRegistries();
    const [stranger, owner] = [await viewerWith(), await viewerWith(gitlab.npmrc)];
    await open(stranger, "fernwick");
    await open(owner, "@acme/ledger");
    await owner.ctx.store.watchlist.add("@acme/ledger", 0);

    await expect.poll(() => stranger.ctx.store.watchlist.all()).toEqual([]);
    for (const path of ["/pkg:@acme/ledger", "/api/v1/readme/@acme/ledger", "/@acme", "/pkg:@acme/other"])
      expect([path, await statusOf(stranger, path)]).toEqual([path, 404]);
    const lists = [
      "/api/v1/suggest?q=ledg",
      "/api/v1/search?q=secret",
      "/sitemap.xml",
      "/",
      "/watchlist",
      "/random",
    ];
    for (const path of lists) expect(await (await stranger.fetch(path)).text()).not.toContain("acme/ledger");
    await statusOf(stranger, "/compare?packages=@acme/ledger,fernwick");
    await statusOf(stranger, "/api/v1/search?q=@acme/ledger");
    await stranger.settle();
    expect(heard(up)).not.toMatch(/acme/);
    expect(await statusOf(stranger, "/pkg:fernwick")).toBe(200);

    await gitlab.close();
    expect((await owner.api("/readme/@acme/ledger")).html).toContain("Secret manual.");
  });

  it("stays hidden in a restored backup", async () => {
    const { gitlab, viewerWith } = await twoRegistries();
    const owner = await viewerWith(gitlab.npmrc);
    await open(owner, "@acme/ledger");
    const file = aStoreFile();
    await backup(owner.ctx, file);
    const stranger = await viewerWith("", { PKGSTATS_DATABASE: await aDatabase() });
    await restore(stranger.ctx, file);
    expect(await statusOf(stranger, "/pkg:@acme/ledger")).toBe(404);
  });

  it("shows again once the registry's former address is named", async () => {
    const { gitlab, viewerWith } = await twoRegistries();
    await open(await viewerWith(gitlab.npmrc), "@acme/ledger");
    const moved = gitlab.npmrc.replaceAll("127.0.0.1", "localhost");
    expect(await statusOf(await viewerWith(moved), "/pkg:@acme/ledger")).toBe(404);
    const told = await viewerWith(moved, { PKGSTATS_FORMER_REGISTRIES: gitlab.registry.url });
    expect(await statusOf(told, "/pkg:@acme/ledger")).toBe(200);
  });
});

it("never shows a stored public namesake as the private package", async () => {
  const { gitlab, viewerWith } = await twoRegistries(aPackage("@acme/ledger").description("An impostor."));
  expect((await open(await viewerWith(), "@acme/ledger")).description).toBe("An impostor.");
  const owner = await viewerWith(gitlab.npmrc);
  expect((await owner.api("/readme/@acme/ledger")).html).toContain("Secret manual.");
});

it("shows what a token fetched only once the registry gives it without one", async () => {
  const { up, viewerWith } = await twoRegistries(aPackage("vault").description("Secret."));
  const owner = await viewerWith(`${up.registry.url.replace("http:", "")}/:_authToken=made-up`);
  for (const name of ["vault", "fernwick"]) await open(owner, name);
  up.remove("vault");
  const stranger = await viewerWith();
  expect(await statusOf(stranger, "/pkg:vault")).toBe(404);
  expect(await statusOf(stranger, "/pkg:fernwick")).toBe(200);
  await stranger.settle();
  expect((await stranger.api("/suggest?q=fernw")).results).toMatchObject([{ name: "fernwick" }]);
  expect((await open(owner, "vault")).description).toBe("Secret.");
});

it("takes the origins of a format 1 store from the configuration that first opens it", async () => {
  const path = aStoreFile();
  writeFileSync(path, gunzipSync(readFileSync(fixtureOf(1).store)));
  const env = { PKGSTATS_OFFLINE: "on", PKGSTATS_DATABASE: path };
  const entries = async (viewer) =>
    [...(await viewer.ctx.store.packages.entries(["@acme/vault", "fernwick"])).keys()].sort();
  expect(await entries(await startViewer({ env: { ...SETTINGS, ...env } }))).toEqual([
    "@acme/vault",
    "fernwick",
  ]);
  expect(await entries(await startViewer({ env }))).toEqual(["fernwick"]);
});

it("does not follow GitLab's redirect to the public registry", async () => {
  const { up, gitlab, viewerWith } = await twoRegistries(aPackage("@acme/public-kit"));
  const viewer = await viewerWith(gitlab.npmrc);
  await open(viewer, "@acme/ledger");
  expect(await statusOf(viewer, "/pkg:@acme/public-kit")).toBe(404);
  expect(await viewer.api("/accounts/acme")).toMatchObject({
    complete: false,
    packages: [{ name: "@acme/ledger" }],
  });
  expect(heard(up)).not.toMatch(/acme/);
});

it("refuses a private name at the upstream layer, whatever the caller does", async () => {
  const { up, gitlab, viewerWith } = await twoRegistries();
  const { upstreams, settings } = (await viewerWith(gitlab.npmrc)).ctx;
  const calls = [
    upstreams.downloads.byVersion("@acme/ledger", VISITOR),
    upstreams.search({ registry: settings.registries.main, text: "@acme/ledger" }, VISITOR),
    upstreams.advisories(settings.registries.main, new Map([["@acme/ledger", ["1.0.0"]]]), VISITOR),
  ];
  expect(await Promise.all(calls.map((call) => call.catch(({ failure }) => failure)))).toEqual(
    Array(3).fill("private"),
  );
  expect(heard(up)).toBe("");
});

it("answers more reads at once than it has connections, just after another process has written", async () => {
  const { viewerWith } = await twoRegistries();
  const [{ ctx }, other] = [await viewerWith(), await viewerWith()];
  const before = ctx.store.db.changes.revision();
  await other.ctx.store.watchlist.add("fernwick", 0);
  await expect.poll(ctx.store.db.changes.revision).toBeGreaterThan(before);
  const all = await Promise.all(Array.from({ length: 40 }, () => ctx.store.watchlist.all()));
  expect(all.flat()).toHaveLength(40);
});
