import { describe, expect, it } from "vitest";
import { aPackage, aSecurityHolder } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { fresh, importRows, listed, many, namesOf, open, type Row, startWithIndex } from "./indexing.ts";

const LISTS = ["popular", "trending", "newest", "random"];

/** The last 28 counted days start on 20 May. */
const stepUp = (before, after) => (day) => (day >= "2026-05-20" ? after : before);

async function startWith(packages, prepare = (_) => {}) {
  const viewer = await startViewer({ packages });
  prepare(viewer.up);
  await open(viewer, ...packages.map(({ name }) => name));
  return viewer;
}

const aSample = () => [
  aPackage("alder").description("Big").published("2019-01-01").daily(9000),
  aPackage("birch").description("Rising").published("2024-01-01").daily(stepUp(200, 400)),
  aPackage("cedar").published("2022-01-01").daily(5),
  aPackage("dogwood").description("Not counted yet").published("2026-06-16"),
  aPackage("elder").description("Gone").published("2026-01-01").deprecated().daily(stepUp(50_000, 500_000)),
  aSecurityHolder("firethorn").published("2026-06-17").daily(70_000),
];

it("gives each list with the size of its pool, without deprecated packages or placeholders", async () => {
  const viewer = await startWith(aSample());
  expect(await listed(viewer, "popular")).toEqual({ pool: 3, names: ["alder", "birch", "cedar"] });
  expect(await listed(viewer, "trending")).toEqual({ pool: 2, names: ["birch"] });
  expect(await listed(viewer, "newest")).toEqual({ pool: 4, names: ["dogwood", "birch", "cedar", "alder"] });
  const random = await listed(viewer, "random");
  expect([random.pool, random.names.sort()]).toEqual([3, ["alder", "birch", "dogwood"]]);
});

it("shows all four on the home page and on pages of their own", async () => {
  const viewer = await startWith(aSample());
  const { document } = await viewer.page("/");
  for (const [index, list] of LISTS.entries()) {
    const saying = new RegExp(`of ${[3, 2, 4, 3][index]} packages known here.*birch`, "s");
    expect(document.querySelector(`h2 a[href="/${list}"]`).closest("section").textContent).toMatch(saying);
    expect((await viewer.page(`/${list}`)).text).toMatch(saying);
  }
});

it("gives empty lists on an empty store, and names the lists for an unknown one", async () => {
  const viewer = await startViewer();
  for (const list of LISTS) expect(await listed(viewer, list)).toEqual({ pool: 0, names: [] });
  expect(await viewer.api("/discover/best")).toMatchObject({
    status: 404,
    detail: expect.stringContaining(LISTS.join(", ")),
  });
});

it("drops a package from the lists and their pools once it is deprecated or unpublished", async () => {
  const viewer = await startViewer({ packages: aSample(), env: { PKGSTATS_REFRESH_MINUTES: "0" } });
  await open(viewer, "alder", "birch", "cedar");
  viewer.up.add(aPackage("alder").deprecated().daily(9000), aPackage("birch").unpublished());
  viewer.clock.advance(1000);
  await open(viewer, "alder", "birch");
  expect(await listed(viewer, "popular")).toEqual({ pool: 1, names: ["cedar"] });
  expect(await listed(viewer, "random")).toEqual({ pool: 0, names: [] });
});

it("pages through the popular list, each package once", async () => {
  const rows = many(70, (index): Row => [`widget-${index}`, index % 4]);
  const viewer = await startWithIndex(rows);
  const names = [];
  for (const page of [1, 2, 3, 4])
    names.push(...(await listed(viewer, `popular?size=30&page=${page}`)).names);
  expect(names.sort()).toEqual(rows.map(([name]) => name).sort());
});

describe("trending", () => {
  const trends = async (viewer) =>
    (await fresh(viewer, "/discover/trending")).results.map(({ name, trend }) => [name, trend]);

  it("orders by growth, above a floor on volume", async () => {
    const viewer = await startWith([
      aPackage("half-again").daily(stepUp(100_000, 150_000)),
      aPackage("doubled").daily(stepUp(100, 200)),
      aPackage("tiny").daily(stepUp(2, 90)),
      aPackage("fading").daily(stepUp(900, 800)),
    ]);
    expect(await trends(viewer)).toEqual([
      ["doubled", 1],
      ["half-again", 0.5],
    ]);
  });

  it("is not moved by a one-day spike, in either period or on the last day", async () => {
    const spiking = (on, usual) => (day) => (day === on ? 5_000_000 : usual(day));
    const viewer = await startWith([
      aPackage("spiked").daily(spiking("2026-06-05", () => 500)),
      aPackage("spiked-yesterday").daily(spiking("2026-06-16", () => 500)),
      aPackage("rising").daily(spiking("2026-05-05", stepUp(500, 750))),
    ]);
    expect(await trends(viewer)).toEqual([["rising", 0.5]]);
  });

  it("does not take recovery from an outage for growth", async () => {
    const days = Array.from({ length: 15 }, (_, index) => `2026-05-${String(index + 1).padStart(2, "0")}`);
    const viewer = await startWith(
      [aPackage("steady").daily(500), aPackage("rising").daily(stepUp(500, 750))],
      (up) => up.downloads.outage(...days, "2026-06-10"),
    );
    expect(await trends(viewer)).toEqual([["rising", 0.5]]);
  });
});

it("falls back on publish dates for the newest, where no creation date is known", async () => {
  const viewer = await startWithIndex([
    ["alder", 1, "", { published: "2024-01-01" }],
    ["birch", 1, "", { published: "2026-01-01" }],
    ["cedar", 1],
  ]);
  expect(await listed(viewer, "newest")).toEqual({ pool: 2, names: ["birch", "alder"] });
  expect((await viewer.page("/newest")).text).toContain("Most recently published");
});

it("draws anew each time from a large pool, only packages with a description", async () => {
  const viewer = await startWithIndex([["first", 1]]);
  await importRows(
    viewer,
    many(5000, (index): Row => (index % 2 ? [`told-${index}`, 1, "Words"] : [`bare-${index}`, 1])),
  );
  const draws = [await viewer.api("/discover/random"), await viewer.api("/discover/random")];
  for (const draw of draws) {
    expect([draw.pool, new Set(namesOf(draw)).size]).toEqual([2500, 20]);
    expect(namesOf(draw).filter((name) => !name.startsWith("told-"))).toEqual([]);
  }
  expect(namesOf(draws[0])).not.toEqual(namesOf(draws[1]));
});
