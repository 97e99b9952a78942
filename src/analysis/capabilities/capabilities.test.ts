import { describe, expect, it } from "vitest";
import { inputOf, someFiles } from "../../../test/builders/package-files.ts";
import { kindsIn } from "../../model/checks/capabilities.ts";
import { scanCapabilities } from "./capabilities.ts";

const scan = (files, manifest = {}) => scanCapabilities(inputOf(someFiles(files, manifest), {}));

describe("finds", () => {
  it.each([
    ["network", 'import { get } from "node:https"'],
    ["network", 'export * from "net"'],
    ["network", "fetch(url)"],
    ["network", 'const { METHODS, get: isIP } = require("http")'],
    ["network", 'const { ...METHODS } = require("http")'],
    ["network", "const send = options.fetch ?? globalThis.fetch"],
    ["network", "(function (window) { new window['XMLHttpRequest']() })(this)"],
    ["network", "const { fetch: get } = self"],
    ["network", "{ const fetch = 1 } fetch(url)"],
    ["network", "navigator.sendBeacon(url)"],
    ["shell", 'require("child_" + "process")'],
    ["shell", 'const name = "\\x63hild_process"; const load = require; load(name)'],
    ["shell", 'import { createRequire as make } from "module"; make(import.meta.url)("child_process")'],
    ["shell", 'process.getBuiltinModule("node:child_process")'],
    ["shell", 'var cp = __require("child_process")'],
    ["filesystem", "await import(`fs/promises`)"],
    ["env", "process.env.HOME"],
    ["env", "const { env } = process"],
    ["env", 'import { env } from "node:process"'],
    ["env", 'var p = __toESM(require("process")); p.default.env.CI'],
    ["env", "import.meta.env.MODE"],
    ["eval", "(0, eval)(text)"],
    ["eval", 'new Function("a", body)'],
    ["eval", 'setTimeout("go()", 1)'],
    ["native", 'require("./build/addon.node")'],
    ["native", 'require(path.join(dir, "addon.node"))'],
    ["obfuscated", `var ${Array.from({ length: 12 }, (_, at) => `_0x4a${at}f`)};`],
    ["obfuscated", 'require(Buffer.from("aHR0cA==", "base64").toString())'],
    ["obfuscated", `[${Array(5).fill('"\\x68\\x65\\x6c\\x6c\\x6f"')}]`],
    ["obfuscated", `x = ${Array(100).fill("!![]").join("+")}`],
  ])("%s in %s", async (kind, code) => {
    expect(kindsIn(await scan({ "index.js": code }))).toEqual([kind]);
  });
});

it.each([
  '// require("child_process") and fetch(url)\nconst text = "eval(process.env.HOME)"',
  "function fetch() {} fetch()",
  'import { isIP } from "net"; const { METHODS } = require("http"); require("node:http").STATUS_CODES',
  "export const run = (fetch) => fetch()",
  "function f() { fetch(); if (a) { var fetch = g } }",
  'import process from "./process.js"; process.env',
  "cache.fetch(key); model.eval(); ({ fetch: 1, eval() {} })",
  'typeof fetch === "function"; x instanceof Function; Function.prototype.call',
  "setTimeout(() => {}, 1)",
  'import type { Server } from "http"; import { type Stats } from "fs"; let socket: WebSocket',
  "var a=1,b=function(c,d){return c+d},e='\\u00e9\\x00';",
])("finds nothing in %s", async (code) => {
  expect((await scan({ "index.ts": code })).capabilities).toEqual([]);
});

it("gives the file, the line as the viewer counts it, and what was read", async () => {
  const { capabilities } = await scan({ "lib/a.js": '"\u2028";\r\n\r\nprocess.env.TOKEN' });
  expect(capabilities).toEqual([
    { kind: "env", file: "lib/a.js", line: 3, evidence: "process.env.TOKEN", auxiliary: false },
  ]);
});

it("sets tests apart, unless the package's code or an install script leads to them", async () => {
  const test = { "test/a.js": 'require("./b")', "test/b.js": 'require("http")' };
  expect((await scan(test)).capabilities).toMatchObject([{ kind: "network", auxiliary: true }]);
  expect(kindsIn(await scan({ ...test, "index.js": 'require("./test/a")' }))).toEqual(["network"]);
  expect(kindsIn(await scan(test, { scripts: { postinstall: "node test/a.js" } }))).toEqual(["network"]);
});

it.each(["types/index.tst.ts", "index.test-d.ts", "eslint.config.js"])(
  "takes %s for auxiliary",
  async (file) => {
    expect((await scan({ [file]: "fetch(url)" })).capabilities).toMatchObject([{ auxiliary: true }]);
  },
);

it("sets a maintainer's chore apart, unless its code names the file", async () => {
  const [chore, scripts] = [{ "scripts/links.js": "fetch(url)" }, { lint: "node scripts/links.js" }];
  expect(kindsIn(await scan(chore, { scripts }))).toEqual([]);
  expect(kindsIn(await scan({ ...chore, "index.js": 'run(join(dir, "links.js"))' }, { scripts }))).toEqual([
    "network",
  ]);
});

it("reads commands without an ending, and code hidden under another", async () => {
  expect(kindsIn(await scan({ "bin/run": '#!/usr/bin/env node\nrequire("fs")' }))).toEqual(["filesystem"]);
  expect(kindsIn(await scan({ "a.txt": "fetch(x)", "z.js": 'require("./a.txt")' }))).toEqual(["network"]);
});

it("finds compiled files", async () => {
  const { capabilities } = await scan({ "bin/tool": Buffer.from("7f454c4602", "hex") });
  expect(capabilities).toMatchObject([{ kind: "native", file: "bin/tool", line: null }]);
});

it("says what it could not read, and reads the rest", async () => {
  const result = await scan({
    "big.js": " ".repeat(4_000_001),
    "deep.js": "(".repeat(200_000),
    "index.js": "require(name); fetch(url)",
    "setup.sh": "curl",
  });
  expect(kindsIn(result)).toEqual(["network"]);
  expect(result.incomplete).toBe(true);
  expect(result.unchecked.map((text) => text.split(": ").at(-1))).toEqual([
    "big.js.",
    "deep.js.",
    "setup.sh.",
    "index.js.",
  ]);
});

it("does not loop on aliases of each other", async () => {
  expect(
    (await scan({ "index.js": "var a = b || b, b = a || a, c = c + c; a.env; require(c)" })).capabilities,
  ).toEqual([]);
});
