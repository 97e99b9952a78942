// Runs once: what is asked of a registry does not depend on the database.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { findNewest } from "../../src/jobs/find-newest.ts";
import { snapshotVersions } from "../../src/jobs/snapshot-versions.ts";
import { syncDueWatches } from "../../src/jobs/sync-watched.ts";
import { indexRegistry } from "../../src/services/discovery/sync-all.ts";
import { importLogs } from "../../src/services/downloads/import-logs.ts";
import { aLog, startBot } from "../bot/bot.ts";
import { aPackage } from "../builders/package.ts";
import { startVerdaccio, type Verdaccio } from "../support/verdaccio.ts";
import { startViewer, type Viewer } from "../support/viewer.ts";
import { rowsOf } from "./rows.ts";

const SECRET = "@hushco/ledger";
const NOTHING_PUBLIC = { PKGSTATS_DOWNLOADS_URL: "", PKGSTATS_CHANGES_URL: "", PKGSTATS_GITHUB_URL: "" };

let verdaccio: Verdaccio;

beforeAll(async () => {
  verdaccio = await startVerdaccio({ protectedScopes: ["@hushco"], pathPrefix: "/npm", jsonLog: true });
  await verdaccio.publish(
    aPackage(SECRET)
      .description("Made-up Bookkeeping.")
      .repo("hushco/ledger")
      .readme("# The stable ledger")
      .version("1.0.0", { dependencies: { fernwick: "^1.0.0", "@hushco/coins": "^1.0.0" }, license: "MIT" })
      .tag("latest")
      .version("2.0.0-beta.1")
      .readme("# The beta ledger")
      .tag("next"),
    aPackage("@hushco/coins").description("Made-up coins."),
    aPackage("open-gate").description("A made-up gate.").version("0.3.0", { author: "wren" }),
  );
});
afterAll(() => verdaccio.close());

const namesIn = (list: { name: string }[]) => list.map(({ name }) => name).sort();

function onVerdaccio(auth = verdaccio.npmrcAuth, options = {}): Promise<Viewer> {
  const env = { ...NOTHING_PUBLIC, PKGSTATS_REGISTRY: "" };
  const now = new Date().toISOString();
  return startViewer({ npmrc: `registry=${verdaccio.url}\n${auth}`, env, now, ...options });
}

describe("Verdaccio under a path prefix, as the default registry", () => {
  it("is read with the token in .npmrc, tarballs too", async () => {
    const viewer = await onVerdaccio();
    expect(await viewer.api(`/packages/${SECRET}`)).toMatchObject({
      version: "1.0.0",
      description: "Made-up Bookkeeping.",
      licenses: ["MIT"],
      downloads: null,
    });
    // Its packument holds the README of the last publish, which was the beta.
    expect((await viewer.api(`/readme/${SECRET}`)).html).toContain("The stable ledger");
    expect((await viewer.api(`/readme/${SECRET}@next`)).html).toContain("The beta ledger");
    for (const tab of ["readme", "versions", "dependencies", "dependents", "downloads", "files"]) {
      const { status, text } = await viewer.page(`/pkg:${SECRET}?tab=${tab}`);
      expect([tab, status]).toEqual([tab, 200]);
      expect(text).not.toMatch(/answered with an error|refused access/);
    }
  });

  it.each([
    ["no token", () => ""],
    ["a wrong token", () => verdaccio.npmrcAuth.replace(verdaccio.token, "wrong")],
  ])("with %s, is said to refuse, and never to lack the package", async (_, auth) => {
    const viewer = await onVerdaccio(auth());
    expect(await viewer.api(`/packages/${SECRET}`)).toMatchObject({
      status: 503,
      detail: expect.stringMatching(/refused access \(40[13]\)\. Check the token/),
    });
    expect((await viewer.page(`/pkg:${SECRET}`)).text).toContain("refused access");
    expect((await rowsOf(viewer.ctx.store.db)).documents).toBeUndefined();
  });

  it("answers 404 for a name that it lacks, protected or not", async () => {
    const viewer = await onVerdaccio();
    for (const name of ["absent", "@hushco/absent"])
      expect((await viewer.api(`/packages/${name}`)).status).toBe(404);
  });

  it("is searched, though its hits have no version or date", async () => {
    const viewer = await onVerdaccio();
    expect(await viewer.api("/search?q=ledg")).toMatchObject({
      total: 1,
      partial: false,
      results: [{ name: SECRET, version: "1.0.0", downloads: null }],
    });
    expect(await viewer.api("/search?q=nothing-like-it")).toMatchObject({ total: 0, partial: false });
  });

  it("has a page for a scope and for an author, though it keeps no account lists", async () => {
    const viewer = await onVerdaccio();
    expect(namesIn((await viewer.api("/accounts/hushco")).packages)).toEqual(["@hushco/coins", SECRET]);
    expect(namesIn((await viewer.api("/accounts/wren")).packages)).toEqual(["open-gate"]);
    expect((await viewer.api("/accounts/nobody")).status).toBe(404);
  });

  it("is indexed whole on request, and then found in any case", async () => {
    const viewer = await onVerdaccio();
    expect(await indexRegistry(viewer.ctx)).toEqual({ listed: 3, failed: [] });
    expect(namesIn((await viewer.api("/search?q=bookkeeping")).results)).toEqual([SECRET]);
  });

  it("gets download counts from its own log, once", async () => {
    const viewer = await onVerdaccio();
    const download = async (file: string) =>
      (await fetch(`${verdaccio.url}/open-gate/-/${file}`)).arrayBuffer();
    for (const version of ["0.3.0", "9.9.9", "0.3.0", "0.3.0"]) await download(`open-gate-${version}.tgz`);
    const counted = async () => {
      await importLogs(viewer.ctx, verdaccio.logFile);
      return viewer.ctx.store.logged.byVersion("open-gate", { from: "2020-01-01", to: "2999-01-01" });
    };
    await expect.poll(counted, { timeout: 20_000 }).toEqual([{ version: "0.3.0", count: 3 }]);
    expect(await counted()).toEqual([{ version: "0.3.0", count: 3 }]);
  });

  it("is the only service asked, and no log names its packages or its token", async () => {
    const log = aLog();
    const viewer = await onVerdaccio(verdaccio.npmrcAuth, { log });
    await useEverything(viewer);
    expect(viewer.up.services.flatMap(({ requests }) => requests)).toEqual([]);
    expect(log.lines.join("\n")).not.toMatch(/hushco/);
    expect(log.lines.join("\n")).not.toContain(verdaccio.token);
  });
});

/** Visits all that a reader can about the private package, runs the jobs, and gives every reply. */
async function useEverything(viewer: Viewer): Promise<string> {
  const paths = [
    ...["readme", "versions", "dependencies", "dependents", "downloads", "files"].map(
      (tab) => `/pkg:${SECRET}?tab=${tab}`,
    ),
    ...["packages", "tree", "downloads", "adoption", "related", "changelog"].map(
      (part) => `/api/v1/${part}/${SECRET}`,
    ),
    ...[
      SECRET,
      `${SECRET}@1`,
      "@HushCo/led",
      "@hushco ledger",
      "hushco/ledger",
      "scope:hushco",
      "maintainer:hushco",
    ].map((text) => `/api/v1/search?q=${encodeURIComponent(text)}`),
    ...["version", "downloads", "types", "size"].map((kind) => `/badge/${kind}/${SECRET}.svg`),
    ...["/pkg:@hushco/absent", "/pkg:fernwick", "/@hushco", "/@wren", "/badge/downloads/@hushco.svg"],
    ...[`/compare?packages=${SECRET},fernwick`, `/chart.svg?packages=${SECRET}%2Bfernwick`],
    ...["/", "/watchlist", "/popular", "/about", "/metrics"],
  ];
  for (const subject of [SECRET, "@hushco"])
    await viewer.fetch(`/api/v1/watchlist/${subject}`, { method: "PUT" });
  const body = JSON.stringify({
    dependencies: { [SECRET]: "^1", alias: "npm:@hushco/coins@1", fernwick: "^1" },
  });
  const replies = [await (await viewer.fetch("/api/v1/project", { method: "POST", body })).text()];
  for (const path of paths) {
    const reply = await viewer.fetch(path);
    expect([path, reply.status]).not.toEqual([path, 500]);
    replies.push(await reply.text());
  }
  await viewer.settle();
  viewer.clock.advance(2 * 86_400_000);
  for (const job of [syncDueWatches, snapshotVersions, findNewest]) await job(viewer.ctx);
  await viewer.settle();
  return replies.join("\n");
}

describe("Verdaccio for one scope, beside a public registry", () => {
  it("gives each its own packages, and its names and token to nobody else", async () => {
    const neighbour = await startViewer();
    const bot = await startBot({
      npmrc: [
        `@hushco:registry=${verdaccio.url}`,
        verdaccio.npmrcAuth,
        `@other:registry=${neighbour.up.registry.url}`,
      ].join("\n"),
      packages: [
        aPackage("fernwick").description("Made up.").maintainer("wren").repo("wren/fernwick").daily(10),
      ],
      now: new Date().toISOString(),
    });
    const replies = await useEverything(bot);
    expect((await bot.api(`/dependencies/${SECRET}`)).dependencies).toHaveLength(2);
    expect((await bot.api("/packages/fernwick")).downloads.week).toBe(70);
    for (const kind of ["popular", "newest", "random"] as const) await bot.post(kind).catch(() => {});
    expect(bot.webhook.posts).toHaveLength(1);

    const outside = [...bot.up.services, neighbour.up.registry].flatMap(({ requests }) =>
      requests.map(({ url, headers, body }) => `${url} ${JSON.stringify(headers)} ${body}`),
    );
    for (const path of ["popular", "trending", "newest", "random", "@wren", "@hushco", `pkg:${SECRET}`]) {
      const feed = await bot.fetch(`/feed/${path}.xml`);
      if (feed.ok) outside.push(await feed.text());
    }
    for (const path of ["/metrics", "/sitemap.xml", "/sitemap/1.xml"])
      outside.push(await (await bot.fetch(path)).text());
    outside.push(JSON.stringify(bot.webhook.posts), ...bot.log.lines);
    expect(outside.filter((text) => /hushco/i.test(text) || text.includes(verdaccio.token))).toEqual([]);
    expect(replies).toContain("Made-up Bookkeeping.");
    expect(replies + JSON.stringify(await rowsOf(bot.ctx.store.db))).not.toContain(verdaccio.token);
  });

  it("is never replaced by the public one, even when it refuses and the public one has the name", async () => {
    const viewer = await startViewer({
      npmrc: `@hushco:registry=${verdaccio.url}`,
      packages: [aPackage(SECRET)],
    });
    expect((await viewer.api(`/packages/${SECRET}`)).status).toBe(503);
    expect(viewer.up.registry.requests).toEqual([]);
  });
});
