import fc from "fast-check";
import { expect, it } from "vitest";
import { factsOf } from "./facts.ts";
import { factsFromTarball } from "./from-tarball.ts";

const ESM = "export default 1;";
const CJS = "module.exports = 1;";
const MIT = `Permission is hereby granted, free of charge, to any person obtaining a copy of this, to deal
in the Software without restriction. This notice shall be included in all copies.`;

const filesOf = (manifest, files = {}) =>
  new Map(
    Object.entries({ "package.json": JSON.stringify(manifest), ...files }).map(([path, text]) => [
      path,
      Buffer.from(text),
    ]),
  );
const read = (manifest, files) =>
  factsOf({ name: "fernwick", version: "1.0.0", files: filesOf(manifest, files) });

const twoBuilds = { exports: { browser: "./esm/a.js", require: "./cjs/a.js", import: "./esm/a.js" } };

it.each([
  ["no manifest fields", {}, { "index.js": CJS }, "commonjs"],
  ["`type`", { type: "module", main: "lib" }, { "lib/index.js": "" }, "esm"],
  ["syntax alone", {}, { "index.js": ESM }, "esm"],
  ["the word in a string", {}, { "index.js": 'exports.a = "export default";' }, "commonjs"],
  ["a bundle too large to lex", {}, { "index.js": `${"a();".repeat(300_000)}export{a}` }, "esm"],
  [
    "a nested package.json",
    twoBuilds,
    { "esm/package.json": '{"type":"module"}', "esm/a.js": "", "cjs/a.js": "" },
    "dual",
  ],
  ["two builds that are both CommonJS", twoBuilds, { "esm/a.js": CJS, "cjs/a.js": CJS }, "commonjs"],
  ["subpaths alone", { exports: { "./*": "./lib/*.mjs" } }, { "lib/a.mjs": "" }, "esm"],
  ["a `main` that is absent, beside an index", { main: "gone.js" }, { "index.js": CJS }, "commonjs"],
])("reads the format from %s", (_case, manifest, files, format) => {
  expect(read(manifest, files)).toMatchObject({ shape: "code", format });
});

it.each([
  [{ main: "a.js", module: "b.js" }, { "a.js": CJS, "b.js": ESM }, "commonjs", "Bundlers get ESM (b.js)"],
  [{ module: "b.js" }, { "b.js": ESM }, "esm", "Only bundlers"],
  [{ main: "a.ts" }, { "a.ts": ESM }, "esm", "must be compiled"],
  [{ type: "commonjs" }, { "index.js": ESM }, "commonjs", "written as ESM"],
  [
    { exports: { import: "./a.mjs", require: "./a.cjs" } },
    { "a.mjs": "" },
    "esm",
    "a.cjs, which is not in the tarball",
  ],
  [{ type: "module", main: "dist/a.js" }, { "src/a.ts": ESM }, null, "dist/a.js, is not in the tarball"],
  [{}, { "lib/a.js": CJS }, null, "no entry point"],
])("notes the catch in %j", (manifest, files, format, note) => {
  expect(read(manifest, files)).toMatchObject({ format, notes: { format: expect.stringContaining(note) } });
});

it.each([
  ["data", { main: "list.json", bin: "cli.js" }, { "list.json": "[]", "cli.js": CJS }],
  ["data", { main: "index.js" }, { "a.woff2": "" }],
  ["binary", { main: "a.node" }, { "a.node": "" }],
  ["binary", {}, { "bin/tool": "\x7fELF" }],
  ["command", { bin: "cli.js" }, { "cli.js": CJS }],
  ["types", { main: "", types: "index.d.ts" }, { "index.d.ts": "" }],
  ["empty", {}, { "README.md": "" }],
])("gives no format to a package of %s", (shape, manifest, files) => {
  expect(read(manifest, files)).toMatchObject({ shape, format: null });
});

it.each([
  [{ types: "a.d.ts" }, ["a.d.ts"], true],
  [{ types: "a" }, ["a.d.ts"], true],
  [{ types: "a.d.ts" }, ["index.js"], false],
  [{ types: "index.js" }, ["index.js"], false],
  [{}, ["index.d.ts"], true],
  [{ main: "./lib/a.js" }, ["lib/a.d.ts"], true],
  [{ main: "lib" }, ["lib/index.d.ts"], true],
  [{ main: "a.js" }, ["test/a.d.ts"], false],
  [{ exports: "./a.mjs" }, ["a.d.mts"], true],
  [{ exports: "./a.mjs" }, ["a.d.ts"], false],
  [{ exports: { types: "./gone.d.ts", default: "./a.js" } }, ["a.d.ts"], true],
  [{ exports: { ".": "./a.js", "./browser": { types: "./browser.d.ts" } } }, ["browser.d.ts"], false],
  [{ exports: { "./a": { "types@>=5": "./a.d.ts" } } }, ["a.d.ts"], true],
  [
    { types: "a.d.ts", typesVersions: { "<4": { "*": ["old/*"] }, "*": { "*": ["new/*"] } } },
    ["new/a.d.ts"],
    true,
  ],
  [{ types: "a.d.ts", typesVersions: { "<4": { "*": ["old/*"] } } }, ["old/a.d.ts"], false],
])("finds types for %j in %j: %s", (manifest, paths, types) => {
  expect(read(manifest, Object.fromEntries(paths.map((path) => [path, ""]))).types).toBe(types);
});

it.each([
  [{}, ["install: node-gyp rebuild"]],
  [{ scripts: { postinstall: "node a.js" } }, ["install: node-gyp rebuild", "postinstall: node a.js"]],
  [{ scripts: { preinstall: "node a.js" } }, ["preinstall: node a.js"]],
  [{ scripts: { install: "prebuild" } }, ["install: prebuild"]],
  [{ gypfile: false }, []],
])("lists what a binding.gyp runs with %j", (manifest, scripts) => {
  expect(read(manifest, { "binding.gyp": "{}" }).installScripts).toEqual(scripts);
});

it.each([
  [{ license: "(MIT OR GPL-3.0-only)" }, { LICENSE: MIT }, ["(MIT OR GPL-3.0-only)"], undefined],
  [{}, { "LICENCE.md": MIT }, ["MIT"], "Recognised in LICENCE.md; its manifest states none."],
  [{}, { LICENSE: "Ask us." }, [], "Its manifest states none. Read LICENSE."],
  [{ license: "ISC" }, { LICENSE: MIT }, ["ISC"], "LICENSE holds the text of MIT."],
  [{ license: "ISC" }, { "THIRD-PARTY-LICENSES.txt": MIT }, ["ISC"], undefined],
  [
    { license: "SEE LICENSE IN terms.txt" },
    {},
    ["SEE LICENSE IN terms.txt"],
    "terms.txt is not in the tarball.",
  ],
])("reads the licence of %j", (manifest, files, licenses, note) => {
  const facts = read(manifest, files);
  expect([facts.licenses, facts.notes.licenses]).toEqual([licenses, note]);
});

it("reads a shrinkwrap of either layout", () => {
  const pins = [
    { location: ["a"], spec: "1.0.0" },
    { location: ["a", "@s/b"], spec: "npm:c@2.0.0" },
  ];
  const nested = {
    dependencies: { a: { version: "1.0.0", dependencies: { "@s/b": { version: "npm:c@2.0.0" } } } },
  };
  const flat = {
    packages: {
      "": {},
      "node_modules/a/node_modules/@s/b": { name: "c", version: "2.0.0" },
      "node_modules/a": { version: "1.0.0" },
    },
  };
  for (const lock of [nested, flat])
    expect(read({}, { "npm-shrinkwrap.json": `\uFEFF${JSON.stringify(lock)}` }).shrinkwrapped).toEqual(pins);
});

it("gives the same facts from a tarball, with a second pass for an entry that the first had no room for", async () => {
  const files = filesOf({ main: "z.js" }, { "a.js": " ".repeat(3_999_950), "z.js": ESM.padEnd(100) });
  let passes = 0;
  const facts = await factsFromTarball("1.0.0", async (keep) => {
    passes++;
    const kept = new Map([...files].filter(([path, { length }]) => keep(path, length)));
    return {
      status: "read",
      truncated: false,
      kept,
      files: [...files].map(([path, { length }]) => ({ path, size: length })),
    };
  });
  expect(facts).toEqual({ status: "done", result: factsOf({ name: "fernwick", version: "1.0.0", files }) });
  expect([facts.result.format, passes]).toEqual(["esm", 2]);
});

it("reads any manifest, and gives a format exactly to code", () => {
  const keys =
    "main module type types typesVersions exports bin license scripts . ./* * import require default __proto__".split(
      " ",
    );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("./a.js", "a", "./*", "../../a.js", "/", "", "module", null, true, 1),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...keys), tie("value"), { maxKeys: 5 }),
    ),
  }));
  fc.assert(
    fc.property(value, (manifest) => {
      const { shape, format } = read(manifest, { "a.js": ESM, "a.d.ts": "" });
      expect(format !== null).toBe(shape === "code");
    }),
    { seed: 1, numRuns: 500 },
  );
});
