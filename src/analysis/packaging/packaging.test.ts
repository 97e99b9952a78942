import { expect, it } from "vitest";
import { inputOf, someFiles } from "../../../test/builders/package-files.ts";
import { brokenPackaging } from "../../model/checks/packaging.ts";
import { checkPackaging } from "./packaging.ts";

const check = (files, manifest = {}) => checkPackaging(inputOf(someFiles(files, manifest), {}));
const ESM = { "index.js": "export const a = 1", "index.d.ts": "export declare const a: number" };

it.each([
  [
    "a main file that was not published",
    { "src/a.js": "" },
    { main: "dist/index.js" },
    "FILE_DOES_NOT_EXIST",
    "loading",
  ],
  [
    "CommonJS in a package of modules",
    { "index.js": "module.exports = 1" },
    { type: "module", exports: "./index.js" },
    "FILE_INVALID_FORMAT",
    "loading",
  ],
  [
    "a dependency on a folder",
    { "index.js": "" },
    { dependencies: { moss: "file:../moss" } },
    "LOCAL_DEPENDENCY",
    "loading",
  ],
  [
    "types that were not published",
    { "index.js": "" },
    { types: "index.d.ts" },
    "FILE_DOES_NOT_EXIST",
    "types",
  ],
  [
    "a default export that the code lacks",
    { "index.js": "module.exports = function () {}", "index.d.ts": "export default function f(): void" },
    { main: "index.js" },
    "FalseExportDefault",
    "types",
  ],
])("calls %s broken, with whom it affects and a fix", async (_, files, manifest, code, breaks) => {
  expect(brokenPackaging(await check(files, manifest))).toMatchObject([
    {
      code,
      breaks,
      level: "error",
      affects: expect.stringMatching(/\w+ \w+/),
      fix: expect.stringMatching(/\w\.$/),
    },
  ]);
});

it.each([
  ["an ES module", ESM, { type: "module", exports: "./index.js" }],
  ["a module offered to import alone", ESM, { type: "module", exports: { import: "./index.js" } }],
  [
    "types for a subpath alone",
    { "api.js": "export {}", "api.d.ts": "export {}", "loader.js": "export {}" },
    { type: "module", exports: { ".": "./loader.js", "./api": "./api.js" } },
  ],
  [
    "types that import a module which they declare",
    {
      "index.js": "",
      "index.d.ts": "declare module 'fernwick' { import 'fernwick/b' }\ndeclare module 'fernwick/b' {}",
    },
    { main: "index.js" },
  ],
  ["types alone", { "index.d.ts": "export type A = 1" }, { main: "", types: "index.d.ts" }],
  [
    "a command with a left-over main",
    { "cli.js": "#!/usr/bin/env node" },
    { main: "index.js", bin: "cli.js" },
  ],
  [
    "a missing file behind a subpath",
    ESM,
    { type: "module", exports: { ".": "./index.js", "./b": "./b.js" } },
  ],
])("does not call %s broken", async (_, files, manifest) => {
  const report = await check(files, manifest);
  expect([brokenPackaging(report), report.unchecked]).toEqual([[], []]);
});

it("names the people who import a broken subpath", async () => {
  const { findings } = await check({ "a.js": "" }, { exports: { ".": "./a.js", "./b": "./b.js" } });
  expect(findings[0]).toMatchObject({ level: "error", affects: "People who import fernwick/b" });
});

it("says so when there is nothing to check against", async () => {
  expect((await check({ "package.json": "{" })).unchecked).toEqual([
    expect.stringContaining("no readable package.json"),
  ]);
});
