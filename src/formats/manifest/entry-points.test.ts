import { expect, it } from "vitest";
import { shipsTypes } from "../../model/package/package.ts";
import { readEntryPoints } from "./entry-points.ts";

it.each([
  [{}, "commonjs"],
  [{ type: "module" }, "esm"],
  [{ main: "a.mjs" }, "esm"],
  [{ type: "module", main: "a.cjs" }, "commonjs"],
  [{ main: "a.js", module: "b.js" }, "dual"],
  [{ type: "module", exports: "./a.js", main: "a.cjs" }, "esm"],
  [{ exports: { import: "./a.mjs", require: "./a.js" } }, "dual"],
  [{ exports: { ".": { import: "./a.js", require: "./a.js" } } }, "commonjs"],
  [{ type: "module", exports: { ".": { import: "./a.js", require: "./a.js" } } }, "esm"],
  [{ type: "module", exports: { ".": { import: "./esm/a.js", default: "./cjs/a.js" } } }, "dual"],
  [{ type: "module", exports: { ".": "./a.js", "./config": "./config.cjs" } }, "esm"],
  [{ exports: { ".": [{ node: { import: "./a.mjs" } }, null] } }, "esm"],
  [{ name: "@types/a" }, null],
  [{ exports: { ".": { types: "./a.d.ts" }, "./package.json": "./package.json" } }, null],
])("reads the format of %j as %s", (manifest, format) => {
  expect(readEntryPoints(manifest).format).toBe(format);
});

it.each([
  [{ typings: "a.d.ts" }, [], true],
  [{ exports: { "./a": { types: "./a.d.ts" } } }, [], true],
  [{ main: "a.ts" }, [], true],
  [{}, ["index.d.ts"], true],
  [{ main: "./lib/a.js" }, ["lib/a.d.ts"], true],
  [{ main: "lib" }, ["lib/index.d.ts"], true],
  [{ exports: "./a.mjs" }, ["a.d.mts"], true],
  [{ exports: "./a.mjs" }, ["a.d.ts"], false],
  [{ main: "a.js" }, ["test/a.d.ts"], false],
])("finds types in %j with the files %j: %s", (manifest, paths, expected) => {
  const entry = readEntryPoints(manifest);
  expect(entry.declaresTypes || shipsTypes(entry, paths)).toBe(expected);
});
