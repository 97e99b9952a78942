import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { fresh, namesOf, open } from "./indexing.ts";

const needing = (name, dependencies) => aPackage(name).manifest({ dependencies });

async function startWith(packages, env = {}) {
  const viewer = await startViewer({ packages, env });
  await open(viewer, ...packages.map(({ name }) => name));
  return viewer;
}

it("lists the dependents that the store knows, by downloads, in pages", async () => {
  const viewer = await startWith([
    aPackage("fernwick"),
    needing("small", { fernwick: "^1" }).daily(1),
    needing("uncounted", { fernwick: "*" }),
    needing("aliased", { fern: "npm:fernwick@1" }).daily(50),
    needing("big", { fernwick: "^1" }).daily(900),
    needing("from-git", { fernwick: "github:moss/fernwick" }).daily(900),
    aPackage("testing").manifest({ devDependencies: { fernwick: "^1" } }),
  ]);
  viewer.up.add(needing("unseen", { fernwick: "^1" }));
  const answer = await fresh(viewer, "/dependents/fernwick");
  expect([answer.total, namesOf(answer)]).toEqual([4, ["big", "aliased", "small", "uncounted"]]);
  expect(namesOf(await fresh(viewer, "/dependents/fernwick?size=3&page=2"))).toEqual(["uncounted"]);
  expect((await viewer.page("/pkg:fernwick?tab=dependents")).text).toMatch(/big.*aliased.*small.*uncounted/);
});

it("forgets a dependent whose latest version has dropped the dependency", async () => {
  const leaver = aPackage("leaver").version("1.0.0", { dependencies: { fernwick: "^1" } });
  const viewer = await startWith([leaver], { PKGSTATS_REFRESH_MINUTES: "0" });
  expect((await fresh(viewer, "/dependents/fernwick")).total).toBe(1);
  viewer.up.add(leaver.version("2.0.0"));
  viewer.clock.advance(1000);
  await open(viewer, "leaver");
  expect(await fresh(viewer, "/dependents/fernwick")).toEqual({ total: 0, results: [] });
});

it("relates live packages by the keywords in common, then by downloads", async () => {
  const viewer = await startWith([
    aPackage("fernwick").keywords("router", "web server", "http"),
    aPackage("twin").keywords("Router", "web-server", "http").daily(10),
    aPackage("cousin").keywords("http").daily(5000),
    aPackage("far-cousin").keywords("http").daily(5),
    aPackage("retired").keywords("router", "http").deprecated().daily(9000),
    aPackage("stranger").description("An http router").keywords("web").daily(9000),
    aPackage("loner"),
  ]);
  expect(namesOf(await fresh(viewer, "/related/fernwick"))).toEqual(["twin", "cousin", "far-cousin"]);
  expect(await fresh(viewer, "/related/loner")).toEqual({ results: [] });
  expect(await fresh(viewer, "/related/nosuch")).toMatchObject({ status: 404 });
});
