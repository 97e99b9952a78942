// The registry's part in a search, with faults that were reported against other package viewers.
import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { found, fresh, importRows, namesOf, open, suggested } from "./indexing.ts";

const SEARCH = "/-/v1/search";
const withNames = (...names) => startViewer({ packages: names.map((name) => aPackage(name)) });

describe("reported faults", () => {
  it.each([
    ["tarnloom", ["tarnloom-cli", "tarnloom-react", "tarnloom"]],
    ["tarnloom", ["tarnloom-cli", "tarnloom-react"]],
    [" Tarnloom ", ["tarnloom-cli", "tarnloom-react"]],
  ])("puts the exact name first for %j when the registry gives %j", async (query, upstream) => {
    const viewer = await withNames("tarnloom", "tarnloom-cli", "tarnloom-react");
    viewer.up.registry.searchResults.set(query.trim(), upstream);
    expect(await found(viewer, query)).toEqual(["tarnloom", "tarnloom-cli", "tarnloom-react"]);
  });

  it("takes a scoped name for that package, and a scope alone for an account", async () => {
    const viewer = await startViewer({
      packages: [aPackage("@loom/cli").daily(1), aPackage("@tarn-loom/cli").daily(90_000)],
    });
    viewer.up.registry.searchResults.set("@loom/cli", ["@tarn-loom/cli", "@loom/cli"]);
    expect((await found(viewer, "@loom/cli"))[0]).toBe("@loom/cli");
    for (const [query, url] of [
      ["@loom/cli", "/pkg:@loom/cli"],
      ["pkg:@loom/cli", "/pkg:@loom/cli"],
      ["@loom", "/@loom"],
    ])
      expect(await viewer.page(`/search?q=${query}`)).toMatchObject({ status: 200, url });
  });

  it("finds a one-letter name, which the registry's search refuses", async () => {
    const viewer = await withNames("v");
    const answer = await fresh(viewer, "/search?q=v");
    expect([namesOf(answer), answer.partial]).toEqual([["v"], false]);
    const { status, text } = await viewer.page("/search?q=v");
    expect(status).toBe(200);
    expect(text).not.toMatch(/unavailable|no search/);
    expect(viewer.up.registry.requestsTo(SEARCH)).toEqual([]);
  });

  it("does not take a 429 for no results, nor remember it", async () => {
    const viewer = await withNames("mosskit");
    viewer.up.registry.searchResults.set("moss tools", ["mosskit"]);
    const recover = viewer.up.registry.fail(429, { match: SEARCH, headers: { "retry-after": "0" } });
    expect(await fresh(viewer, "/search?q=moss tools")).toMatchObject({ total: 0, partial: true });
    const { status, text } = await viewer.page("/search?q=moss tools");
    expect([status, text]).toEqual([503, expect.stringContaining("temporarily unavailable")]);
    expect(text).not.toContain("No packages match");
    recover();
    await expect.poll(() => found(viewer, "moss tools"), { timeout: 45_000 }).toEqual(["mosskit"]);
  });
});

describe("the registry's results", () => {
  it("are added to the index's, which has the new and deprecated packages that it omits", async () => {
    const viewer = await startViewer({
      packages: [
        aPackage("reed-old").description("A router").deprecated(),
        aPackage("reed-young").description("A router").published("2026-06-16"),
        aPackage("reed-listed").description("A router"),
      ],
    });
    await open(viewer, "reed-old", "reed-young");
    expect(await found(viewer, "router")).toEqual(["reed-listed", "reed-young", "reed-old"]);
  });

  it("go into the index, so that suggestions have them without asking", async () => {
    const viewer = await withNames("fernwick");
    expect(await suggested(viewer, "fern")).toEqual([]);
    expect(viewer.up.registry.requests).toEqual([]);
    await found(viewer, "wick");
    viewer.up.registry.clearRequests();
    expect(await suggested(viewer, "fern")).toEqual(["fernwick"]);
    expect(viewer.up.registry.requests).toEqual([]);
  });

  it("are asked for once, whatever the sort and page", async () => {
    const viewer = await withNames("fernwick", "fernwick-cli");
    for (const more of ["", "&sort=downloads", "&page=2&size=1"]) await found(viewer, "fern", more);
    expect(viewer.up.registry.requestsTo(SEARCH)).toHaveLength(1);
  });

  it("bring a later release to a package that was opened long ago", async () => {
    const viewer = await withNames("fernwick");
    await open(viewer, "fernwick");
    viewer.up.add(aPackage("fernwick").version("1.0.0").version("2.0.0", { description: "Rewritten" }));
    const { results } = await fresh(viewer, "/search?q=fern");
    expect(results).toMatchObject([{ version: "2.0.0", description: "Rewritten" }]);
  });

  it("are asked for with the first words of a query that is too long for the registry", async () => {
    const viewer = await withNames("fernwick");
    expect(await fresh(viewer, `/search?q=${"fernwick ".repeat(20)}`)).toMatchObject({
      total: 1,
      partial: false,
    });
    expect(viewer.up.registry.requestsTo(SEARCH)[0].query.get("text")).toBe("fernwick ".repeat(7).trim());
  });

  it.each([500, "down", "html", "cut-short"] as const)(
    "leave a partial answer on the fault %s",
    async (fault) => {
      const viewer = await withNames();
      await importRows(viewer, [["fernwick", 10, "A tiny router"]]);
      viewer.up.registry.fail(fault, { match: SEARCH });
      const answer = await fresh(viewer, "/search?q=tiny router");
      expect(answer).toMatchObject({ total: 1, partial: true, cause: expect.stringMatching(/registry/i) });
      const { status, text } = await viewer.page("/search?q=tiny router");
      expect([status, text]).toEqual([200, expect.stringContaining("fernwick")]);
    },
  );

  it("do not hold up a page that the index can answer", async () => {
    const viewer = await withNames();
    await importRows(viewer, [["fernwick", 10, "A tiny router"]]);
    viewer.up.registry.fail("hang");
    expect((await viewer.page("/search?q=router")).text).toMatch(/fernwick.*Asking the registry for more/);
  });
});

it("answers from the store and an exact name where the registry has no search, and says so", async () => {
  const viewer = await withNames("fernwick", "fernwick-cli", "fernwick-unseen");
  viewer.up.registry.hasSearch = false;
  await open(viewer, "fernwick-cli");
  const answer = await fresh(viewer, "/search?q=fernwick");
  expect([namesOf(answer), answer.partial]).toEqual([["fernwick", "fernwick-cli"], false]);
  const { text } = await viewer.page("/search?q=sedge");
  expect(text).toContain("This registry has no search");
  expect(text).not.toContain("No packages match");
});

it("keeps text that names a private scope from the default registry's search", async () => {
  const viewer = await startViewer({ env: { PKGSTATS_PRIVATE_SCOPES: "@acme" } });
  for (const query of ["@acme ui", "ACME/ui", "scope:acme", "maintainer:@acme", "author: acme", "acme-like"])
    await found(viewer, query);
  expect(viewer.up.registry.requestsTo(SEARCH).map(({ query }) => query.get("text"))).toEqual(["acme-like"]);
});
