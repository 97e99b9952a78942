import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { found, fresh, importRows, many, open, type Row, startWithIndex, suggested } from "./indexing.ts";

/** Made-up packages. The padding makes rare words rare. */
const ROWS: Row[] = [
  ["fernwick", 40, "An old router"],
  ["fernwick-core", 9_000_000, "The heart of a router"],
  ["@types/fernwick-core", 20_000_000, "Type declarations"],
  ["moss.io", 50_000, "Realtime sockets"],
  ["moss-iodine", 80_000, "Stains samples"],
  ["@tarn/loom-client", 7000, "Weaves requests"],
  ["tarnish", 900_000, "Ages metal"],
  ["sedge.js", 6000, "Draws graphs"],
  ["heron-hook-form", 30_000, "Hooks for inputs"],
  ["heron-router", 20_000, "Navigation"],
  ["heron-atlas", 20_000, "Plates"],
  ["heron", 8_000_000, "A view library"],
  ["@big/heron-slot", 9_000_000, "Slots"],
  ["quillcsv", 70_000, "Parses comma separated values"],
  ["table-reader", 700, "A parser for comma separated values"],
  ["inkwell", 5000, "Colours for the terminal"],
  ["brume", 5000, "Café menus in 日本語"],
  ["stripe-pay", 100, "Payments"],
  ["strip-escapes", 90_000_000, "Strip codes"],
  ["native-kit", 100, "Helpers for C++ addons"],
  ["cobalt", 90_000_000, "A blue"],
  ["dotmarsh", 5000, "Loads settings"],
  ["ReedStream", 10, "Streams"],
  ["reedstream-cli", 10_000, "Streams"],
  ...many(40, (index): Row => [`padding-${index}`, index, "Nothing much"]),
];

const firstFor = async (ask, viewer, cases) => {
  const firsts = {};
  for (const query of Object.keys(cases)) firsts[query] = (await ask(viewer, query))[0];
  return firsts;
};

describe.each([
  ["search", found],
  ["suggestions", suggested],
])("%s", (_, ask) => {
  it.each([
    [
      "the exact name, however little used",
      { fernwick: "fernwick", FERNWICK: "fernwick", ReedStream: "ReedStream", reedstream: "ReedStream" },
    ],
    [
      "prefixes",
      {
        fernw: "fernwick-core",
        quill: "quillcsv",
        "heron r": "heron-router",
        "heron-a": "heron-atlas",
        heronhoo: "heron-hook-form",
      },
    ],
    [
      "typos",
      {
        quilcsv: "quillcsv",
        qiullcsv: "quillcsv",
        inkwelll: "inkwell",
        "hreon router": "heron-router",
        "termnial colours": "inkwell",
      },
    ],
    [
      "punctuation",
      {
        mossio: "moss.io",
        "moss io": "moss.io",
        sedge: "sedge.js",
        sedgejs: "sedge.js",
        heronjs: "heron",
        heron_hook_form: "heron-hook-form",
        ".marsh": "dotmarsh",
        "c++": "native-kit",
      },
    ],
    [
      "scopes",
      {
        "@ta": "@tarn/loom-client",
        "@tarn/lo": "@tarn/loom-client",
        "tarn loom": "@tarn/loom-client",
        "loom-client": "@tarn/loom-client",
        "types fernwick": "@types/fernwick-core",
      },
    ],
    [
      "pasted things",
      {
        "npm i -D inkwell@2": "inkwell",
        'import x from "heron/server";': "heron",
        '"moss.io": "^4.0.0",': "moss.io",
        "https://example.test/package/heron/v/1.0.0": "heron",
        "pkg:inkw": "inkwell",
      },
    ],
    [
      "descriptions of a need",
      {
        "parsing comma separated values": "quillcsv",
        "best library for cli colors": "inkwell",
        cafe: "brume",
        日本: "brume",
        stripe: "stripe-pay",
      },
    ],
  ])("copes with %s", async (_, cases) => {
    expect(await firstFor(ask, await startWithIndex(ROWS), cases)).toEqual(cases);
  });

  it("takes full-text operators as text", async () => {
    const viewer = await startWithIndex(ROWS);
    for (const query of [
      '"inkwell',
      "inkwell*",
      "-inkwell",
      "^inkwell",
      "(inkwell",
      "inkwell:*",
      "!inkwell &",
      "inkwell'; --",
      "inkwell\\",
      "inkwell\0",
      "NOT inkwell",
      "inkwell OR",
      "{inkwell}",
    ])
      expect(await ask(viewer, query), query).toContain("inkwell");
    for (const query of ["", "*", '""', "%", "_", "&|!", "NEAR(", "\u{1f600}"])
      expect(await ask(viewer, query), query).toEqual([]);
  });
});

it("refuses a query over 200 characters", async () => {
  const viewer = await startWithIndex(ROWS);
  for (const path of ["/search", "/api/v1/search", "/api/v1/suggest"]) {
    expect((await viewer.fetch(`${path}?q=${"heron ".repeat(33)}ab`)).status).toBe(200);
    const refused = await viewer.fetch(`${path}?q=${"a".repeat(201)}`);
    expect([refused.status, await refused.text()]).toEqual([400, expect.stringContaining("200")]);
  }
});

it("puts a deprecated package below a live one with a tenth of its downloads, unless it is named", async () => {
  const viewer = await startViewer({
    packages: [
      aPackage("oldway").description("A router").deprecated().daily(10_000),
      aPackage("newway").description("A router").daily(1000),
      aPackage("oldway-extras").daily(50_000),
    ],
  });
  await open(viewer, "oldway", "newway", "oldway-extras");
  expect(await found(viewer, "router")).toEqual(["newway", "oldway"]);
  expect((await fresh(viewer, "/search?q=oldway")).results[0]).toMatchObject({
    name: "oldway",
    deprecated: true,
  });
});

it("puts a whole match above a far more popular part of one", async () => {
  const viewer = await startWithIndex([
    ["sedge", 5000, "Resize images"],
    ["rush", 900_000, "Resize terminals"],
    ["reed", 900_000, "Decode images"],
  ]);
  expect(await found(viewer, "resize images")).toEqual(["sedge", "reed", "rush"]);
});

it("suggests what was imported since the same words were last typed", async () => {
  const viewer = await startWithIndex([["sedge", 5000, "Resize images"]]);
  expect(await suggested(viewer, "resize pictures")).toEqual(["sedge"]);
  await importRows(viewer, [["reed", 900_000, "Resize pictures"]]);
  expect(await suggested(viewer, "resize pictures")).toEqual(["reed", "sedge"]);
});

it("finds the package that the matches talk about, unless one publisher alone does", async () => {
  const viewer = await startWithIndex([
    ["saltmarsh", 5_000_000, "Bindings for a well-known algorithm"],
    ["pepperpot", 5_000_000, "Bindings for another"],
    ...many(5, (index): Row => [`wrapper-${index}`, 900, "Hash passwords with saltmarsh"]),
    ...many(5, (index): Row => [`@one/part-${index}`, 900, "Hash passwords with pepperpot"]),
    ...many(600, (index): Row => [`padding-${index}`, index, "Nothing much"]),
  ]);
  const names = await found(viewer, "hash passwords");
  expect(names[0]).toBe("saltmarsh");
  expect(names).not.toContain("pepperpot");
});

it("suggests at most eight, each a summary", async () => {
  const viewer = await startWithIndex(ROWS);
  const { results } = await fresh(viewer, "/suggest?q=padd");
  expect(results).toHaveLength(8);
  expect(results[0]).toMatchObject({
    name: "padding-39",
    description: "Nothing much",
    downloads: { month: 39 },
  });
});
