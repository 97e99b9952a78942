import diagnostics from "node:diagnostics_channel";
import { expect, it, onTestFinished } from "vitest";
import { inputOf, someFiles } from "../../../test/builders/package-files.ts";
import { WHOLE_PACKAGE } from "../../model/checks/bundle.ts";
import { measureBundle } from "./bundle.ts";

const measure = (subject, options = {}, ...others) =>
  measureBundle(inputOf(subject, { ...WHOLE_PACKAGE, ...options }, ...others));
/** A string that adds this many bytes to a bundle, so that the size tells which files are in it. */
const weighing = (bytes: number) => JSON.stringify("x".repeat(bytes));
const thousands = ({ minified }) => Math.floor(minified / 1000);
const esm = (bytes: number) => `export const a = ${weighing(bytes)}`;
const cjs = (bytes: number) => `exports.a = ${weighing(bytes)}`;

it("counts dependencies by package, and leaves peers and built-ins outside", async () => {
  const subject = someFiles(
    { "index.js": 'export * from "moss"; export { h } from "view/jsx"; export { sep } from "node:path"' },
    { dependencies: { moss: "^1" }, peerDependencies: { view: "*" } },
  );
  const size = await measure(subject, {}, someFiles({ "index.js": esm(2000) }, { name: "moss" }));
  expect(size).toMatchObject({
    externals: ["node:path", "view/jsx"],
    nodeBuiltins: ["path"],
    exports: ["a", "h", "sep"],
    failure: null,
  });
  expect(size.packages[0]).toMatchObject({ name: "moss", version: "1.0.0" });
  expect([thousands(size), size.gzipped < 200]).toEqual([2, true]);
});

it("measures only the exports named, and the entry named", async () => {
  const subject = someFiles(
    { "index.js": `${esm(1000)}; export default ${weighing(4000)}`, "b.js": esm(8000) },
    { exports: { "./b": "./b.js", ".": "./index.js", "./package.json": "./package.json" } },
  );
  expect(await measure(subject)).toMatchObject({ entries: [".", "./b"], exports: ["a", "default"] });
  expect(thousands(await measure(subject, { exports: ["a"] }))).toBe(1);
  expect(thousands(await measure(subject, { entry: "./b" }))).toBe(8);
  expect((await measure(subject, { exports: ['z"}'] })).failure).toContain("It has no export named z");
});

it.each([
  ["the browser condition", { exports: { node: "./one.js", browser: "./two.js" } }, "", 2],
  ["module before main", { main: "one.js", module: "two.js" }, "", 2],
  ["the browser field's files", { main: "one.js", browser: { "./one.js": "./two.js" } }, "", 2],
  [
    "the browser field's blanks",
    { browser: { absent: false, "./two.js": false } },
    'require("absent"); require("./two")',
    0,
  ],
  [
    "the imports field",
    { imports: { "#a": { browser: "./two.js", default: "./one.js" } } },
    'export * from "#a"',
    2,
  ],
  ["production", {}, 'process.env.NODE_ENV === "production" ? require("./one") : require("./two")', 1],
  ["sideEffects", { sideEffects: ["on*.js"] }, 'import "./one.js"; import "./two.js"', 1],
  ["an optional require", {}, 'try { require("absent") } catch {}', 0],
  ["computed paths", {}, '"é"; module.exports = (x) => [require("./o" + x), import("./t" + x + ".js")]', 3],
  ["a bundled dependency", { dependencies: { inner: "1" } }, 'require("inner")', 4],
])("follows %s", async (_, manifest, index, expected) => {
  const files = {
    "index.js": index,
    "one.js": cjs(1000),
    "two.js": cjs(2000),
    "node_modules/inner/package.json": "{}",
    "node_modules/inner/index.js": cjs(4000),
  };
  const size = await measure(someFiles(files, manifest));
  expect([size.failure, thousands(size)]).toEqual([null, expected]);
});

it("holds one build of a package that is both imported and required", async () => {
  const subject = someFiles(
    { "index.js": 'export * from "moss"; require("moss")' },
    { dependencies: { moss: "1" } },
  );
  const moss = someFiles(
    { "m.js": esm(4000), "c.js": cjs(1000) },
    { name: "moss", module: "m.js", main: "c.js" },
  );
  expect(thousands(await measure(subject, {}, moss))).toBe(1);
});

it.each([
  [{ "index.js": 'require("./a.node")', "a.node": "" }, "loads the native addon a.node"],
  [{ "index.js": 'import "moss"' }, "imports moss, which could not be read. The registry lacks it."],
  [{ "index.js": 'import "other"' }, "imports other, which neither the package nor its dependencies provide"],
  [{ "index.js": "\nlet let" }, "fernwick/index.js cannot be bundled, at line 2"],
  [{ "cli.js": "" }, "no main entry point"],
])("says why %j does not bundle", async (files, why) => {
  const size = await measure(someFiles(files, { dependencies: { moss: "1" } }));
  expect(size).toMatchObject({ gzipped: null, failure: expect.stringContaining(why) });
});

function watchChildren() {
  const children = [];
  const note = ({ process }) => void children.push(process);
  diagnostics.subscribe("child_process", note);
  onTestFinished(() => void diagnostics.unsubscribe("child_process", note));
  return () => children.map((child) => child.exitCode !== null || child.signalCode !== null);
}

it("ends its process after a result, past the time limit and after an error", async () => {
  const ended = watchChildren();
  const input = inputOf(
    someFiles({ "index.js": 'import "moss"' }, { dependencies: { moss: "1" } }),
    WHOLE_PACKAGE,
  );
  await measureBundle(input);
  const hanging = { ...input, loadDependency: () => new Promise(() => {}) };
  await expect(measureBundle(hanging, { timeMs: 100, memoryBytes: 1e9 })).rejects.toThrow(
    "limit of 0.1 seconds",
  );
  const throwing = { ...input, loadDependency: () => Promise.reject(new Error("The store is closed.")) };
  await expect(measureBundle(throwing)).rejects.toThrow("The store is closed.");
  expect(ended()).toEqual([true, true, true]);
});

it.runIf(process.platform === "linux")("stops at the memory limit", async () => {
  const input = inputOf(someFiles({ "index.js": `x=${"[".repeat(1_000_000)}` }), WHOLE_PACKAGE);
  await expect(measureBundle(input, { timeMs: 50_000, memoryBytes: 2e8 })).rejects.toThrow(
    "200 MB of memory",
  );
});
