import { expect, it } from "vitest";
import { findNewest } from "../../src/jobs/find-newest.ts";
import { aPackage, aSecurityHolder } from "../builders/package.ts";
import { aDatabase } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";
import { listed } from "./indexing.ts";

const born = (name, hour) => aPackage(name).published(`2026-06-17T0${hour}:00:00Z`);
const newest = async (viewer) => (await listed(viewer, "newest")).names;
const asked = ({ up }) => up.registry.requests.map(({ path }) => path.slice(1)).sort();

it("orders first publishes by their creation date, not by their place in the feed", async () => {
  const viewer = await startViewer({
    packages: [
      born("late", 9),
      born("early", 3),
      aPackage("updated").version("1.0.0").version("1.0.1").published("2026-06-17T11:00:00Z"),
    ],
  });
  await findNewest(viewer.ctx);
  expect(await newest(viewer)).toEqual(["late", "early", "updated"]);
});

it("skips placeholders, and does not ask about deletions, much-revised records or private scopes", async () => {
  const viewer = await startViewer({
    env: { PKGSTATS_PRIVATE_SCOPES: "@acme" },
    packages: [
      born("real", 1),
      aSecurityHolder("held").published("2026-06-17"),
      aPackage("staged").version("0.0.0-stage").published("2026-06-17"),
      aPackage("veteran").manyVersions(30),
      born("gone", 2).unpublished(),
      born("@acme/ui", 2),
    ],
  });
  viewer.up.changes.announce("_design/app");
  await findNewest(viewer.ctx);
  expect(asked(viewer)).toEqual(["held", "real", "staged"]);
  expect(await newest(viewer)).toEqual(["real"]);
});

it("lists a staged package once it is really published", async () => {
  const staged = aPackage("staged").version("0.0.0-stage").published("2026-06-16");
  const viewer = await startViewer({ packages: [staged] });
  await findNewest(viewer.ctx);
  viewer.up.add(staged.version("1.0.0"));
  viewer.clock.advance(300_000);
  await findNewest(viewer.ctx);
  expect(await newest(viewer)).toEqual(["staged"]);
});

it("resumes where it stopped, after a restart", async () => {
  const env = { PKGSTATS_DATABASE: await aDatabase() };
  const first = await startViewer({ env, packages: [born("before", 1)] });
  await findNewest(first.ctx);
  await first.close();
  const { up, clock } = first;
  up.add(born("meanwhile", 2));
  // More than a first start would look back.
  for (let index = 0; index < 1500; index++) up.changes.announce(`busy-${index}`, { revision: 40 });
  for (const service of up.services) service.clearRequests();

  const second = await startViewer({ env, up, clock });
  await findNewest(second.ctx);
  expect(up.changes.requestsTo("/registry/_changes").map(({ query }) => query.get("since"))).toEqual([
    "1",
    "1001",
  ]);
  expect(asked(second)).toEqual(["meanwhile"]);
  expect(await newest(second)).toEqual(["meanwhile", "before"]);
});

it("tries again when the feed is ahead of the registry", async () => {
  const viewer = await startViewer({ packages: [born("lagging", 1)] });
  const catchUp = viewer.up.registry.override("/lagging", { status: 404, json: { error: "Not found" } });
  await findNewest(viewer.ctx);
  expect(await newest(viewer)).toEqual([]);
  catchUp();
  viewer.clock.advance(300_000);
  await findNewest(viewer.ctx);
  expect(await newest(viewer)).toEqual(["lagging"]);
});

it("keeps its place when the feed fails", async () => {
  const viewer = await startViewer({ packages: [born("first", 1)] });
  await findNewest(viewer.ctx);
  viewer.up.add(born("second", 2));
  const recover = viewer.up.changes.fail("html", { match: "/registry/_changes" });
  await expect(findNewest(viewer.ctx)).rejects.toThrow(/changes feed/i);
  recover();
  await findNewest(viewer.ctx);
  expect(await newest(viewer)).toEqual(["second", "first"]);
});

it("loads a hundred packages a poll, and the rest in the next", async () => {
  const viewer = await startViewer({
    packages: Array.from({ length: 110 }, (_, index) => born(`new-${index}`, 1)),
  });
  await findNewest(viewer.ctx);
  expect(asked(viewer)).toHaveLength(100);
  await findNewest(viewer.ctx);
  expect([asked(viewer).length, (await listed(viewer, "newest")).pool]).toEqual([110, 110]);
});

it("asks nobody without a feed", async () => {
  const viewer = await startViewer({ packages: [born("unseen", 1)], env: { PKGSTATS_CHANGES_URL: "off" } });
  await findNewest(viewer.ctx);
  expect(viewer.up.services.flatMap(({ requests }) => requests)).toEqual([]);
});
