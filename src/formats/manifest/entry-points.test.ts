import { expect, it } from "vitest";
import { readEntryPoints } from "./entry-points.ts";

it.each([
  [{}, "commonjs"],
  [{ type: "module" }, "esm"],
  [{ main: "a.mjs" }, "esm"],
  [{ type: "module", main: "a.cjs" }, "commonjs"],
  [{ main: "a.js", module: "b.js" }, "commonjs"],
  [{ exports: { browser: "./esm/a.js", require: "./cjs/a.js", import: "./esm/a.js" } }, "dual"],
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
  [{ typings: "a.d.ts" }, true],
  [{ exports: { "./a": { types: "./a.d.ts" } } }, true],
  [{ main: "a.ts" }, true],
  [{ main: "a.js" }, false],
  [{ exports: { ".": "./a.js", "./browser": { types: "./browser.d.ts" } } }, false],
])("takes %j for a claim of types: %s", (manifest, expected) => {
  expect(readEntryPoints(manifest).declaresTypes).toBe(expected);
});
