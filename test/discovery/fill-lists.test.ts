import { expect, it } from "vitest";
import { fillLists } from "../../src/jobs/fill-lists.ts";
import { DAY_MS } from "../../src/model/day.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { importRows, listed, many, type Row } from "./indexing.ts";

const SEARCH = "/-/v1/search";
// Every service has its stand-in's address, so this switches on no public one.
const PUBLIC = { PKGSTATS_PUBLIC_STATS: "on" };
const packages = [
  aPackage("alder").description("A javascript router").daily(9000),
  aPackage("@moss/birch")
    .description("An http client")
    .daily((day) => (day >= "2026-05-20" ? 400 : 200)),
];
const searches = ({ up }) => up.registry.requestsTo(SEARCH).map(({ query }) => query.get("text"));

it("fills the lists on a first start with a few broad searches, each made once", async () => {
  const viewer = await startViewer({ packages, env: PUBLIC });
  await fillLists(viewer.ctx);
  await fillLists(viewer.ctx);
  expect([searches(viewer).length, new Set(searches(viewer)).size]).toEqual([8, 8]);
  expect(await listed(viewer, "popular")).toEqual({ pool: 2, names: ["alder", "@moss/birch"] });
  expect(await listed(viewer, "trending")).toEqual({ pool: 2, names: ["@moss/birch"] });
});

it("never searches with public stats off", async () => {
  const viewer = await startViewer({ packages });
  await fillLists(viewer.ctx);
  expect(viewer.up.registry.requests).toEqual([]);
});

it("does not search until the downloads service has answered", async () => {
  const viewer = await startViewer({ packages, env: PUBLIC });
  viewer.up.downloads.fail(503);
  await fillLists(viewer.ctx);
  expect(viewer.up.downloads.requests).not.toEqual([]);
  expect(viewer.up.registry.requests).toEqual([]);
});

it("goes on from a search that failed, in the next run", async () => {
  const viewer = await startViewer({ packages, env: PUBLIC });
  const recover = viewer.up.registry.fail("html", { match: /text=node/ });
  await fillLists(viewer.ctx);
  expect(new Set(searches(viewer))).toEqual(new Set(["javascript", "typescript", "node"]));
  recover();
  viewer.up.registry.clearRequests();
  await fillLists(viewer.ctx);
  expect(searches(viewer)).toEqual(["node", "react", "cli", "css", "test", "http"]);
});

it("counts an imported catalogue's top in batches, once a day, and no private name", async () => {
  const rows = many(130, (index): Row => [`widget-${index}`, 5]);
  const viewer = await startViewer({
    packages: rows.map(([name]) => aPackage(name).daily(10)),
    env: { PKGSTATS_PRIVATE_SCOPES: "@acme" },
  });
  await importRows(viewer, [...rows, ["@acme/ui", 9000]]);
  const batches = () => viewer.up.downloads.requestsTo(/widget/).length;
  await fillLists(viewer.ctx);
  await fillLists(viewer.ctx);
  expect(batches()).toBe(2);
  viewer.clock.advance(DAY_MS);
  await fillLists(viewer.ctx);
  expect([batches(), viewer.up.downloads.requestsTo(/acme/)]).toEqual([4, []]);
  const [entry] = (await viewer.ctx.store.packages.entries(["widget-7"])).values();
  expect(entry.downloads).toEqual({ week: 70, month: 300, through: "2026-06-17" });
});
