// The catalogue of the whole registry, and the descriptions that follow it.
import { describe, expect, it } from "vitest";
import { describeTop } from "../../src/jobs/describe-top.ts";
import { findNewest } from "../../src/jobs/find-newest.ts";
import { DAY_MS } from "../../src/model/day.ts";
import { importRegistryCatalogue, keepCatalogue } from "../../src/services/discovery/catalogue.ts";
import { saveProgress } from "../../src/services/discovery/catalogue-state.ts";
import { submit } from "../account/forms.ts";
import { aCatalogue } from "../builders/catalogue.ts";
import { aPackage } from "../builders/package.ts";
import { aDatabase } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";
import { found, fresh, listed, namesOf, open, suggested } from "./indexing.ts";

const COUNTS = { fernwick: 5_000_000, "@tarn/loom": 40_000, mossbank: 1000, fernwikc: 108, "reed-pipe": 0 };
const NO_COUNTS = { PKGSTATS_DOWNLOADS_URL: "off" };

const packages = () =>
  [
    aCatalogue(COUNTS),
    aPackage("fernwick")
      .description("Routes requests")
      .keywords("http")
      .manifest({ license: "MIT" })
      .daily(10_000),
    aPackage("@tarn/loom")
      .description("Weaves cloth")
      .manifest({ dependencies: { fernwick: "*" } }),
    aPackage("mossbank").description("Grows moss"),
    aPackage("fernwikc").description("Not what you meant"),
  ].map((each) => each.hiddenFromSearch());

const start = (env = {}, more = {}) =>
  startViewer({ packages: packages(), env: { ...NO_COUNTS, ...env }, ...more });
const pathsAsked = ({ up }) => up.registry.requests.map(({ path }) => path);

describe("importing", () => {
  it("takes the names from 1,000 a month, or all of them, and can be repeated", async () => {
    const viewer = await start();
    expect(await importRegistryCatalogue(viewer.ctx)).toEqual({
      rows: 3,
      added: 3,
      version: "2.20260301.0",
      day: "2026-03-01",
    });
    expect(await suggested(viewer, "pipe")).toEqual([]);
    expect(await importRegistryCatalogue(viewer.ctx, { minDownloads: 0 })).toMatchObject({
      rows: 5,
      added: 2,
    });
    expect(await importRegistryCatalogue(viewer.ctx, { minDownloads: 0 })).toMatchObject({
      rows: 5,
      added: 0,
    });
    expect(await suggested(viewer, "pipe")).toEqual(["reed-pipe"]);
    expect(await viewer.ctx.store.lists.poolSize("month")).toBe(5);
  });

  it("dates its figures by the package, on pages, in the API and in feeds", async () => {
    const viewer = await start();
    await importRegistryCatalogue(viewer.ctx);
    expect(await (await viewer.fetch("/feed/popular.xml")).text()).toContain("<updated>2026-03-01T");
    for (const path of ["/", "/popular", "/search?q=fernwick", "/pkg:fernwick"])
      expect((await viewer.page(path)).text, path).toContain("as of 1 Mar 2026");
    expect((await viewer.page("/")).text).toContain("download-counts by nice-registry");
    expect((await viewer.api("/packages/fernwick")).downloads).toEqual({
      week: null,
      month: 5_000_000,
      through: "2026-03-01",
    });
  });

  it("gives way to fresher figures, whichever came first", async () => {
    const viewer = await startViewer({ packages: packages() });
    await importRegistryCatalogue(viewer.ctx);
    await open(viewer, "fernwick");
    await importRegistryCatalogue(viewer.ctx);
    const [first] = (await fresh(viewer, "/suggest?q=fernwick")).results;
    expect(first.downloads).toEqual({ week: 70_000, month: 300_000, through: "2026-06-16" });
  });

  it("leaves private scopes out, and keeps the count of a name that the registry no longer has", async () => {
    const viewer = await start({ PKGSTATS_PRIVATE_SCOPES: "tarn" });
    viewer.up.add(aCatalogue({ ...COUNTS, vanished: 9000 }));
    await importRegistryCatalogue(viewer.ctx);
    await open(viewer, "vanished");
    expect(await suggested(viewer, "@tarn/lo")).toEqual([]);
    expect((await fresh(viewer, "/suggest?q=vanished")).results[0].downloads.month).toBe(9000);
  });

  it("changes nothing when the file is bad, says why on the home page, and works the next time", async () => {
    const viewer = await start({ PKGSTATS_REFRESH_MINUTES: "0" });
    viewer.up.add(aCatalogue('{"fernwick":5000000,"mossbank":'));
    await expect(importRegistryCatalogue(viewer.ctx)).rejects.toThrow("cannot be read");
    expect(await viewer.ctx.store.lists.poolSize("month")).toBe(0);
    expect((await viewer.page("/")).text).toContain(
      "The last import failed. This version of download-counts cannot be read",
    );
    viewer.up.add(aCatalogue(COUNTS));
    expect(await importRegistryCatalogue(viewer.ctx)).toMatchObject({ rows: 3 });
  });

  it("keeps what an interrupted import wrote, and finishes when repeated", async () => {
    const viewer = await start();
    const stop = new AbortController();
    const options = { minDownloads: 0, onProgress: () => stop.abort() };
    await expect(
      importRegistryCatalogue({ ...viewer.ctx, stopping: stop.signal }, options),
    ).rejects.toThrow();
    expect((await viewer.page("/")).text).toContain("Import the catalogue");
    expect(await importRegistryCatalogue(viewer.ctx, { minDownloads: 0 })).toMatchObject({
      rows: 5,
      added: 2,
    });
  });
});

describe("a site", () => {
  it("offers it with public stats off, says what it downloads, and asks for it only when told", async () => {
    const viewer = await start();
    await keepCatalogue(viewer.ctx);
    const { text, document } = await viewer.page("/");
    expect(text).toContain("It downloads one npm package of about 30 MB");
    expect(pathsAsked(viewer)).not.toContain("/download-counts");
    const path = document.querySelector("#catalogue .button").getAttribute("href");
    const sent = await submit(viewer, { page: path, action: path });
    expect([sent.status, await sent.text()]).toEqual([303, ""]);
    await viewer.settle();
    expect((await viewer.page("/")).document.querySelector("#catalogue")).toBeNull();
    expect((await listed(viewer, "popular")).names[0]).toBe("fernwick");
  });

  it("needs the admin token for that, where there is one", async () => {
    const viewer = await start({ PKGSTATS_ADMIN_TOKEN: "a-made-up-admin-token-of-some-length" });
    expect((await viewer.fetch("/catalogue/import")).status).toBe(401);
  });

  it("shows an import's progress, until the importer has been silent too long", async () => {
    const viewer = await start();
    await saveProgress(viewer.ctx, { state: "running", share: 0.42 });
    expect((await viewer.page("/")).text).toContain("42% done");
    viewer.clock.advance(60_000);
    expect((await viewer.page("/")).text).toContain("Import the catalogue");
  });

  it("imports it by itself with public stats on, and looks monthly for a newer one", async () => {
    const viewer = await start({ PKGSTATS_PUBLIC_STATS: "on" });
    const month = async () => (await fresh(viewer, "/suggest?q=mossbank")).results[0].downloads;
    await keepCatalogue(viewer.ctx);
    viewer.up.add(aCatalogue({ mossbank: 2000 }, "2.20260701.0"));
    viewer.clock.advance(29 * DAY_MS);
    await keepCatalogue(viewer.ctx);
    expect(await month()).toMatchObject({ month: 1000, through: "2026-03-01" });
    viewer.clock.advance(2 * DAY_MS);
    await keepCatalogue(viewer.ctx);
    expect(await month()).toMatchObject({ month: 2000, through: "2026-07-01" });
    viewer.clock.advance(31 * DAY_MS);
    await keepCatalogue(viewer.ctx);
    expect(pathsAsked(viewer).filter((path) => path.endsWith(".tgz"))).toHaveLength(2);
  });
});

describe("descriptions", () => {
  const described = (viewer) => pathsAsked(viewer).filter((path) => path.endsWith("/latest"));

  it("come for the cards on screen and no others, with public stats off", async () => {
    const viewer = await start();
    await importRegistryCatalogue(viewer.ctx);
    await describeTop(viewer.ctx);
    await fresh(viewer, "/discover/popular?size=1");
    await viewer.settle();
    const [card] = (await fresh(viewer, "/discover/popular?size=1")).results;
    expect(card).toMatchObject({ description: "Routes requests", licenses: ["MIT"] });
    expect(described(viewer)).toEqual(["/fernwick/latest"]);
  });

  it("come for the top in the background, resume after a restart, and give search and Dependents content", async () => {
    const env = { PKGSTATS_INDEX_TOP: "2", PKGSTATS_DATABASE: await aDatabase() };
    const first = await start(env);
    await importRegistryCatalogue(first.ctx);
    const stopping = {
      get aborted() {
        return described(first).length > 0;
      },
    };
    await describeTop({ ...first.ctx, stopping } as never);
    expect(described(first)).toEqual(["/fernwick/latest"]);
    const second = await startViewer({ up: first.up, env: { ...NO_COUNTS, ...env } });
    await describeTop(second.ctx);
    await describeTop(second.ctx);
    expect(described(second)).toEqual(["/fernwick/latest", "/@tarn/loom/latest"]);
    expect(await found(second, "weaving cloth")).toEqual(["@tarn/loom"]);
    expect(await found(second, "keywords:http")).toEqual(["fernwick"]);
    expect(namesOf(await fresh(second, "/dependents/fernwick"))).toEqual(["@tarn/loom"]);
  });

  it("follow the changes feed", async () => {
    const viewer = await start({ PKGSTATS_INDEX_TOP: "2" });
    await importRegistryCatalogue(viewer.ctx);
    await describeTop(viewer.ctx);
    for (const name of ["fernwick", "mossbank"]) {
      viewer.up.add(aPackage(name).version("2.0.0").description("Sorts letters").hiddenFromSearch());
      viewer.up.changes.announce(name, { revision: 90 });
    }
    await findNewest(viewer.ctx);
    expect(await suggested(viewer, "sorts letters")).toEqual(["fernwick"]);
  });
});

describe("a lookalike", () => {
  it.each([0, 1000])(
    "does not lead the results, and its page names the package meant (from %i a month)",
    async (minDownloads) => {
      const viewer = await start();
      await importRegistryCatalogue(viewer.ctx, { minDownloads });
      const answer = await fresh(viewer, "/search?q=fernwikc");
      expect([namesOf(answer), answer.lookalikeOf]).toEqual([["fernwick", "fernwikc"], "fernwick"]);
      expect((await suggested(viewer, "fernwikc"))[0]).toBe("fernwick");
      expect((await viewer.page("/pkg:fernwikc")).text).toContain("Did you mean fernwick?");
      const { text } = await viewer.page("/pkg:fernwik");
      expect([text.includes("fernwick"), text.includes("fernwikc")]).toEqual([true, false]);
      expect((await viewer.api("/packages/fernwikc")).lookalikeOf).toBe("fernwick");
      expect((await viewer.api("/packages/fernwick")).lookalikeOf).toBeNull();
    },
  );
});
