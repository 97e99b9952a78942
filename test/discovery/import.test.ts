import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { DAY_MS } from "../../src/model/day.ts";
import { importCatalogue } from "../../src/services/discovery/import.ts";
import { aPackage } from "../builders/package.ts";
import { rowsOf } from "../operations/rows.ts";
import { startViewer } from "../support/viewer.ts";
import {
  aFile,
  found,
  fresh,
  INDEX_ALONE,
  importRows,
  listed,
  many,
  open,
  type Row,
  startWithIndex,
  suggested,
} from "./indexing.ts";

const summaryOf = async (viewer, name) => (await fresh(viewer, `/suggest?q=${name}`)).results[0];

const TSV = "name\tmonthly_downloads\nfernwick\t1234567\n@moss/bank\t0\n";
const SPREADSHEET =
  'Our packages\r\n\r\nName;Monthly Downloads\r\nfernwick;"1.234.567"\r\n;\r\n@moss/bank;0\r\n';

it.each([
  ["TSV", TSV],
  ["gzipped TSV", gzipSync(TSV)],
  ["CSV", TSV.replaceAll("\t", ",")],
  ["a spreadsheet's UTF-16", Buffer.from(`\ufeff${SPREADSHEET}`, "utf16le")],
  ["JSON Lines", '{"name":"fernwick","downloads":1234567}\n{"name":"@moss/bank","downloads":0}\n'],
  ["a JSON object", '{"fernwick":1234567,"@moss/bank":0}'],
])("imports %s, and leaves what it does not give null", async (_, content) => {
  const viewer = await startViewer({ env: INDEX_ALONE });
  expect(await importCatalogue(viewer.ctx, aFile(content))).toEqual({ rows: 2, added: 2 });
  expect(await summaryOf(viewer, "fernwick")).toEqual({
    name: "fernwick",
    version: null,
    description: null,
    published: null,
    deprecated: false,
    downloads: { week: null, month: 1_234_567, through: null },
    growth: null,
    sparkline: null,
  });
  expect(await listed(viewer, "popular")).toEqual({ pool: 2, names: ["fernwick", "@moss/bank"] });
});

it("keeps an absent count apart from zero", async () => {
  const viewer = await startWithIndex([
    ["fernwick", null],
    ["mossbank", 0],
  ]);
  expect((await summaryOf(viewer, "fernwick")).downloads).toBeNull();
  expect((await summaryOf(viewer, "mossbank")).downloads.month).toBe(0);
});

it("reports its progress up to the file's size", async () => {
  const viewer = await startViewer();
  const content = `name\n${many(12_000, (index) => [`package-${index}`, null])
    .map(([name]) => name)
    .join("\n")}`;
  const steps = [];
  await importCatalogue(viewer.ctx, aFile(content), (read, total) => steps.push([read, total]));
  expect(steps.length).toBeGreaterThan(1);
  expect(steps.at(-1)).toEqual([content.length, content.length]);
});

it("merges the rows of one name, however far apart", async () => {
  const viewer = await startViewer({ env: INDEX_ALONE });
  const between = many(2500, (index) => [`padding-${index}`, index]);
  const rows: Row[] = [
    ["fernwick", 5, "A bandicoot", { week: 2 }],
    ...between,
    ["fernwick", 9000, "A router"],
  ];
  expect(await importRows(viewer, rows)).toEqual({ rows: 2502, added: 2501 });
  expect(await summaryOf(viewer, "fernwick")).toMatchObject({
    description: "A router",
    downloads: { week: 2, month: 9000 },
  });
  expect([await found(viewer, "router"), await found(viewer, "bandicoot")]).toEqual([["fernwick"], []]);
});

it("indexes the words of a file too large to hold at once, and takes a second that changes them", async () => {
  const viewer = await startWithIndex(many(21_000, (index) => [`widget-${index}`, index, `Old w${index}x`]));
  await importRows(
    viewer,
    many(10_500, (index) => [`widget-${index * 2}`, 1, `New w${index * 2}x`]),
  );
  for (const index of [0, 19_998, 20_000, 20_998]) {
    expect(await found(viewer, `new w${index}x`, "&sort=downloads")).toEqual([`widget-${index}`]);
    expect(await found(viewer, `old w${index + 1}x`, "&sort=downloads")).toEqual([`widget-${index + 1}`]);
  }
  const { counts } = await viewer.ctx.store.search.countTerms(["old", "new", "widget"]);
  expect(Object.fromEntries(counts)).toEqual({ old: 10_500, new: 10_500, widget: 21_000 });
});

describe("a failed import", () => {
  const GOOD = `name,downloads,description\nfernwick,99,Changed\n${many(5000, (index) => [`padding-${index}`, 1, "Words"]).join("\n")}\n`;

  it.each([
    ["a bad count", `${GOOD}mossbank,lots,\n`, 'Line 5003: the monthly download count is "lots"'],
    ["a bad name", `${GOOD}moss bank,1,\n`, 'Line 5003: the name is "moss bank"'],
    ["a file cut short", gzipSync(GOOD).subarray(0, -200), "cut short"],
    ["Shift JIS", Buffer.from("name,description\nsedge,\x83e\x83X\x83g", "latin1"), "Save the file as UTF-8"],
    ["no rows", "name,downloads\n", "lists no packages"],
  ])("names %s, and changes nothing", async (_, content, message) => {
    const viewer = await startWithIndex([["fernwick", 5, "A router"]]);
    const before = await rowsOf(viewer.ctx.store.db);
    await expect(importCatalogue(viewer.ctx, aFile(content))).rejects.toThrow(message);
    expect(await rowsOf(viewer.ctx.store.db)).toEqual(before);
    expect([await found(viewer, "router"), await suggested(viewer, "padd")]).toEqual([["fernwick"], []]);
    expect(await listed(viewer, "popular")).toEqual({ pool: 1, names: ["fernwick"] });
    expect(await importRows(viewer, [["mossbank", 1]])).toEqual({ rows: 1, added: 1 });
  });
});

describe("fresher figures", () => {
  const OLD: Row = ["fernwick", 5, "As it was", { version: "0.1.0" }];
  const packages = [aPackage("fernwick").version("2.0.0").description("A router").daily(10)];

  it("of the package's own record and counts stay, though the file looks newer", async () => {
    const viewer = await startViewer({ packages });
    await open(viewer, "fernwick");
    const before = await summaryOf(viewer, "fernwick");
    expect(before).toMatchObject({ version: "2.0.0", downloads: { week: 70, month: 300 } });
    viewer.clock.advance(DAY_MS);
    expect(await importRows(viewer, [OLD])).toEqual({ rows: 1, added: 0 });
    expect(await summaryOf(viewer, "fernwick")).toEqual(before);
  });

  it("of the registry's search stay too", async () => {
    const viewer = await startViewer({ packages, env: { PKGSTATS_DOWNLOADS_URL: "off" } });
    await found(viewer, "router");
    viewer.clock.advance(DAY_MS);
    await importRows(viewer, [OLD]);
    expect(await summaryOf(viewer, "fernwick")).toMatchObject({
      version: "2.0.0",
      description: "A router",
      downloads: { week: 70, month: 300 },
    });
  });

  it("replace imported ones when the package is opened", async () => {
    const viewer = await startViewer({ packages });
    await importRows(viewer, [OLD]);
    await open(viewer, "fernwick");
    expect(await summaryOf(viewer, "fernwick")).toMatchObject({
      version: "2.0.0",
      downloads: { month: 300, through: "2026-06-16" },
    });
  });

  it("of a newer catalogue win, in whichever order the two come", async () => {
    const viewer = await startWithIndex([["fernwick", 700, "A router"]]);
    await importRows(viewer, [OLD], viewer.clock.now() - DAY_MS);
    expect(await summaryOf(viewer, "fernwick")).toMatchObject({
      description: "A router",
      downloads: { month: 700 },
    });
    viewer.clock.advance(DAY_MS);
    await importRows(viewer, [["fernwick", 900_000, "A bundler"]]);
    expect((await summaryOf(viewer, "fernwick")).downloads.month).toBe(900_000);
    expect([await found(viewer, "bundler"), await found(viewer, "router")]).toEqual([["fernwick"], []]);
  });
});
