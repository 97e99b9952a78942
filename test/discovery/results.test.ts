// What a list of results and the home page say, and how they behave while things arrive.
import { expect, it } from "vitest";
import { UpstreamError } from "../../src/upstream/upstream-error.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { found, fresh, importRows, many, namesOf, open, type Row, startWithIndex } from "./indexing.ts";

const texts = (document, selector) =>
  [...document.querySelectorAll(selector)].map((node) => node.textContent);
const stepUp = (before, after) => (day) => (day >= "2026-05-20" ? after : before);

it("ranks what does the job above the plugins, adapters and parts that mention it", async () => {
  const viewer = await startWithIndex([
    ["fernwick", 2_000_000, "Fast web framework"],
    ["sedge", 500_000, "A small HTTP framework"],
    ["@scope/instrumentation-fernwick", 50_000_000, "Instrumentation for the fernwick http web framework"],
    ["@scope/instrumentation-sedge", 40_000_000, "Instrumentation for the sedge http web framework"],
    ["reed-adapter", 9_000_000, "Adapter for any http framework"],
  ]);
  expect((await found(viewer, "http framework")).slice(0, 2).sort()).toEqual(["fernwick", "sedge"]);
  expect((await found(viewer, "http framework adapter"))[0]).toBe("reed-adapter");
});

it("sets apart the packages without the fact that is sorted by, counted and by relevance", async () => {
  const viewer = await startWithIndex([
    ["alder", 10, "A router"],
    ["birch", 5, "A router", { published: "2020-01-01" }],
    ["cedar", 9000, "A router"],
    ["dogwood", 1, "A router", { published: "2024-01-01" }],
  ]);
  const answer = await fresh(viewer, "/search?q=router&sort=published");
  expect([namesOf(answer), answer.unsorted]).toEqual([["dogwood", "birch", "cedar", "alder"], 2]);
  expect((await viewer.page("/search?q=router&sort=published")).text).toMatch(
    /birch.*No publish date known2 packages.*cedar/,
  );
});

it("counts the best matches before it sorts them by growth", async () => {
  const growing = { alder: 90, birch: 300, cedar: 150 };
  const viewer = await startViewer({
    packages: Object.entries(growing).map(([name, after]) =>
      aPackage(name).hiddenFromSearch().daily(stepUp(100, after)),
    ),
  });
  await importRows(
    viewer,
    Object.keys(growing).map((name): Row => [name, 3000, "A router"]),
    1e12,
  );
  const { results } = await fresh(viewer, "/search?q=router&sort=growth");
  expect(results.map(({ name, growth }) => [name, Math.round(growth * 100)])).toEqual([
    ["birch", 200],
    ["cedar", 50],
    ["alder", -10],
  ]);
});

it("gives each popular package once while fresh counts replace the catalogue's", async () => {
  const rows = many(6, (index): Row => [`widget-${index}`, 9000 - index, "A widget"]);
  const viewer = await startViewer({ packages: rows.map(([name]) => aPackage(name).daily(1)) });
  await importRows(viewer, rows, 1e12);
  const names = [];
  for (const page of [1, 2, 3])
    names.push(...namesOf(await fresh(viewer, `/discover/popular?size=2&page=${page}`)));
  expect(names.sort()).toEqual(rows.map(([name]) => name));
});

it("reads a query by the words that the registry has just taught a young store", async () => {
  const viewer = await startViewer({
    packages: ["dayfern", "timemoss"].map((name) => aPackage(name).description("Date formatting").daily(10)),
  });
  await importRows(viewer, [
    ["loadreed", 9e8, "Data loading"],
    ["pathsedge", 9e8, "Data formatting paths"],
  ]);
  viewer.up.registry.searchResults.set("date formatting", ["dayfern", "timemoss"]);
  const first = await found(viewer, "date formatting");
  expect(first).not.toContain("loadreed");
  expect(await found(viewer, "date formatting")).toEqual(first);
});

it("recovers on a later page once the registry answers again, and repeats nothing", async () => {
  const viewer = await startViewer({
    packages: [aPackage("newcomer").description("A widget")],
    env: { PKGSTATS_DOWNLOADS_URL: "off" },
  });
  await importRows(
    viewer,
    many(4, (index): Row => [`widget-${index}`, index, "A widget"]),
  );
  const working = viewer.ctx.upstreams.search;
  viewer.ctx.upstreams.search = () => Promise.reject(new UpstreamError("bad-reply", "The registry is down."));
  const first = await fresh(viewer, "/search?q=widget&size=3");
  const next = `/search?q=widget&size=3&page=2&order=${first.order}`;
  expect(await fresh(viewer, next)).toMatchObject({ partial: true, total: 4 });
  viewer.ctx.upstreams.search = working;
  const second = await fresh(viewer, next);
  expect(second).toMatchObject({ partial: false, total: 5 });
  expect(new Set([...namesOf(first), ...namesOf(second)]).size).toBe(5);
});

it("says how many a filter hid, links to clear it, and lists by a filter alone", async () => {
  const viewer = await startWithIndex([
    ["quill", 10, "Parse CSV"],
    ["reed", 20, "Parse CSV"],
    ["moss", 5, "Grow", { license: "MIT" }],
  ]);
  for (const path of ["/search?q=parse+csv&license=MIT", "/search?q=parse+csv+license:mit"]) {
    const { text, document } = await viewer.page(path);
    expect(text).toContain("The filter hid 2 matching packages");
    expect(document.querySelector(".empty a").getAttribute("href")).toBe("/search?q=parse%20csv");
  }
  for (const path of ["/search?q=license:mit", "/search?license=MIT"])
    expect(texts((await viewer.page(path)).document, ".results a")).toEqual(["moss"]);
});

it("shows types, licence and size, and its tick boxes lead to a comparison", async () => {
  const viewer = await startViewer({
    packages: [
      aPackage("alder")
        .description("A router")
        .version("1.0.0", { license: "ISC", types: "a.d.ts", dist: { unpackedSize: 12_300 } })
        .file("a.d.ts", ""),
    ],
  });
  await importRows(viewer, [["alder", 10]]);
  await viewer.page("/popular");
  await viewer.settle();
  const { text, document } = await viewer.page("/search?q=router");
  expect(text).toContain("Types included · ISC · 12.3 kB unpacked");
  const box = document.querySelector("main [type=checkbox]");
  const field = box.getAttribute("name");
  const sent = await viewer.fetch(
    `${box.closest("form").getAttribute("action")}?${field}=alder&${field}=%40tarn%2Floom`,
  );
  expect(sent.headers.get("location")).toBe("/compare?packages=alder,@tarn/loom");
});

it("keeps a typed version with a suggestion, offers an account, and takes a list's address with a slash", async () => {
  const viewer = await startWithIndex([
    ["fernwick", 10],
    ["@tarn/loom", 10],
  ]);
  expect(await viewer.api("/suggest?q=pkg:fernwick@6")).toMatchObject({
    results: [{ name: "fernwick" }],
    wanted: "6",
    account: null,
  });
  expect(await viewer.api("/suggest?q=@tarn")).toMatchObject({
    results: [{ name: "@tarn/loom" }],
    account: "tarn",
  });
  expect((await viewer.fetch("/popular/")).headers.get("location")).toBe("/popular");
});

it("has no empty list on the home page, a link for every example, and advice that helps", async () => {
  const viewer = await startViewer({ env: { PKGSTATS_DOWNLOADS_URL: "off" } });
  const { document, text } = await viewer.page("/");
  expect(document.querySelector(".empty")).toBeNull();
  expect(text).not.toContain("0 packages");
  expect(texts(document, ".jobs h2 a")).toEqual([
    "Find a package",
    "Review an upgrade",
    "Check a project",
    "Look after your own",
  ]);
  expect(texts(document, ".jobs a code")).toEqual(expect.arrayContaining(["pkg:fastify", "@fastify"]));
  expect((await viewer.page("/popular")).text).toContain(
    "This site has no download counts. Import the registry's catalogue",
  );
});

it("pages through only those that are trending, each with one growth figure", async () => {
  const names = many(26, (index): Row => [`widget-${index}`, null]).map(([name]) => name);
  const viewer = await startViewer({
    packages: names.map((name, index) => aPackage(name).daily(stepUp(200, index < 24 ? 400 : 150))),
  });
  await importRows(
    viewer,
    names.map((name): Row => [name, 1, "A widget"]),
    1e12,
  );
  await fresh(viewer, "/discover/popular?size=30");
  await viewer.settle();
  const { document, text } = await viewer.page("/trending");
  expect(document.querySelector(".pager")).toBeNull();
  expect(text.match(/%/g)).toHaveLength(24);
});

it("offers as alternatives what does the same job, not what shares a keyword or builds on it", async () => {
  const router = (name, description, manifest = {}) =>
    aPackage(name).description(description).keywords("tiny").manifest(manifest).daily(100);
  const viewer = await startViewer({
    packages: [
      router("fernwick", "Resize and crop images", { dependencies: { mosscore: "*" } }),
      router("sedge", "Crop and resize images, quickly"),
      router("reed", "A drop-in replacement for fernwick"),
      router("mosscore", "Resize and crop images"),
      router("fernwick-cli", "Resize and crop images"),
      router("tarn", "Parse dates"),
    ],
  });
  await open(viewer, "sedge", "reed", "mosscore", "fernwick-cli", "tarn");
  const { document } = await viewer.page("/pkg:fernwick");
  expect(texts(document, "#alternatives li > a")).toEqual(["sedge", "reed"]);
  expect(document.querySelector("#alternatives .button").getAttribute("href")).toBe(
    "/compare?packages=fernwick,sedge,reed",
  );
});

it("leads a well-known package's alternatives with the e18e replacements", async () => {
  const viewer = await startViewer({ packages: [aPackage("moment")] });
  await importRows(viewer, [
    ["luxon", 10, "Made up"],
    ["@js-joda/core", 5, "Made up"],
  ]);
  const { job, results } = await viewer.api("/alternatives/moment");
  expect(job).toBe("dates and times");
  expect(results[0]).toMatchObject({ name: "dayjs", source: "e18e" });
  expect(results.at(-1)).toMatchObject({ name: "@js-joda/core", source: "known" });
});
