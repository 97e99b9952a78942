import { join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { LIMITS } from "../../src/analysis/exports/limits.ts";
import { readExports } from "../../src/analysis/exports/read-exports.ts";
import { exportsOf, findSymbol, membersOf } from "../../src/model/package/export-search.ts";
import { signatureOf } from "../../src/model/package/exports.ts";
import { comparisonOf, loaderOf, packageOf, referenceOf } from "./packages.ts";

const names = (reference) =>
  Object.fromEntries(
    reference.entries.map((entry) => [entry.entry, exportsOf(reference, entry).map(({ path }) => path)]),
  );
const find = (reference, path) => findSymbol(reference, reference.entries, path);
const members = (reference, path) =>
  membersOf(reference, find(reference, path)).map(({ symbol }) => signatureOf(symbol));
const texts = ({ changes }) => changes.map(({ level, text }) => `${level}: ${text}`);

const usual = { ...LIMITS };
afterEach(() => void Object.assign(LIMITS, usual));

describe("the API reference", () => {
  it("gives overloads, members and links, under the exported name", async () => {
    const reference = await referenceOf(`
      interface Hidden { a: 1 }
      export interface Options { /** Waits. */ ttl?: number }
      /** From text. */ declare function parse$1(text: string, options?: Options): Hidden;
      /** @deprecated Pass text. */ declare function parse$1(bytes: Uint8Array): Hidden;
      declare class Base { inherited(): void }
      export declare class Cache<K> extends Base { constructor(options: Options); static get(): 1; get(key: K): 2; private secret; #private }
      export { parse$1 as parse };`);
    expect(names(reference)).toEqual({ ".": ["Cache", "Options", "parse"] });
    expect(find(reference, "parse").symbol).toMatchObject({
      kind: "function",
      deprecated: false,
      source: { file: "index.d.ts", line: 4 },
      declarations: [
        {
          signature: "function parse(text: string, options?: Options): Hidden",
          doc: "From text.",
          deprecation: null,
        },
        { signature: "function parse(bytes: Uint8Array): Hidden", deprecation: "Pass text." },
      ],
      links: [
        ["Options", { entry: ".", symbol: "Options" }],
        ["Hidden", { file: "index.d.ts", line: 2 }],
      ],
    });
    expect(members(reference, "Cache")).toEqual([
      "constructor(options: Options)",
      "get(key: K): 2",
      "inherited(): void",
      "static get(): 1",
    ]);
    expect(signatureOf(find(reference, "Cache.static get").symbol)).toBe("static get(): 1");
  });

  it("keeps a tuple on one line", async () => {
    const reference = await referenceOf("export function entries(): Iterable<[key: 'a', 1]>;");
    expect(signatureOf(find(reference, "entries").symbol)).toBe(
      "function entries(): Iterable<[key: 'a', 1]>",
    );
  });

  it("lists each entry point and pattern, but not a build folder or what is closed", async () => {
    const exports = {
      ".": { types: "./index.d.ts" },
      "./icons/*": "./dist/icons/*.js",
      "./icons/secret": null,
      "./dist/*": "./dist/*",
      "./plain": "./plain.js",
      "./a.css": "./a.css",
    };
    const reference = await referenceOf({
      "package.json": { exports },
      "index.d.ts": "export const a: 1;",
      "dist/icons/sun.js": "",
      "dist/icons/sun.d.ts": "export const sun: 1;",
      "dist/icons/secret.js": "",
      "plain.js": "exports.b = 1;",
    });
    expect(names(reference)).toEqual({ ".": ["a"], "./icons/sun": ["sun"], "./plain": ["b"] });
    expect(reference.entries.map(({ inferred }) => inferred)).toEqual([false, false, true]);
  });

  it("follows re-exports through dependencies, and says which could not be read", async () => {
    const reference = await referenceOf(
      {
        "package.json": { dependencies: { near: "^2.0.0", gone: "1" } },
        "index.d.ts":
          'export * from "near"; export * from "gone"; export * from "undeclared"; export { join } from "node:path";',
      },
      {
        near: {
          "package.json": { dependencies: { far: "1.0.0", "@types/far": "1.0.0" } },
          "index.d.ts": 'export * as far from "far";',
        },
        far: {},
        "@types/far": "export function deep(): void;",
        undeclared: "export const no: 1;",
      },
    );
    expect(names(reference)).toEqual({ ".": ["far", "join"] });
    expect(find(reference, "far.deep").symbol.source).toEqual({
      package: { name: "@types/far", version: "1.0.0" },
      file: "index.d.ts",
      line: 1,
    });
    expect(reference.unchecked.join(" ")).toMatch(
      /re-exported from gone and undeclared.*comes from gone could not be loaded/,
    );
  });

  it("reads `export =` with its namespace from DefinitelyTyped", async () => {
    const types =
      "declare function pkg(a: pkg.Options): void; declare namespace pkg { interface Options {} const version: string } export = pkg;";
    const reference = await referenceOf({}, { "@types/pkg": types }, "1.0.4");
    expect(reference).toMatchObject({
      source: "definitely-typed",
      typesPackage: { version: "1.0.4" },
      entries: [{ assignsExports: true }],
    });
    expect(names(reference)).toEqual({ ".": ["default", "Options", "version"] });
  });

  it("reads ambient modules, globals, and source that ships in place of declarations", async () => {
    const ambient = await referenceOf(
      'declare module "pkg" { const a: 1 } declare module "pkg/b" { const b: 1 } declare const c: 1;',
    );
    expect(names(ambient)).toEqual({ ".": ["a"], "./b": ["b"], "(globals)": ["c"] });
    const source = await referenceOf({
      "package.json": { types: "main.ts" },
      "main.ts": "export function twice(n = 1) { return n * 2; }",
    });
    expect(signatureOf(find(source, "twice").symbol)).toBe("function twice(n?: number): number");
  });

  it.each([
    [
      "an ES module",
      {
        "index.js": 'export const a = 1; export default a; export * from "./b.js";',
        "b.js": "export function b() {} export default b;",
      },
      ["default", "a", "b"],
    ],
    [
      "CommonJS",
      {
        "index.js": 'module.exports = require("./b");',
        "b.js": "module.exports = { a: 1, b() {}, 'c-d': 2 };",
      },
      ["a", "b", "c-d"],
    ],
    [
      "an assigned function",
      { "index.js": "module.exports = f; module.exports.sync = f; function f() {}" },
      ["default", "sync"],
    ],
    [
      "modules that re-export each other",
      {
        "index.js": 'export * from "./b.js"; export let a;',
        "b.js": 'export * from "./index.js"; export let b;',
      },
      ["a", "b"],
    ],
  ])("infers the names of %s", async (_, files, expected) => {
    const reference = await referenceOf(files);
    expect([reference.source, names(reference)]).toEqual(["inferred", { ".": expected }]);
  });

  it("reads a package that has the name of one of Node's modules", async () => {
    const input = { packages: [packageOf("export const a: 1;", "buffer")], options: { typesVersion: null } };
    expect(names(await readExports({ ...input, loadDependency: loaderOf() }))).toEqual({ ".": ["a"] });
  });

  it("reads no file of this machine, whatever a package names", async () => {
    const real = join(import.meta.dirname, "packages.ts");
    const climbing = `${"../".repeat(20)}${real.slice(1)}`;
    const reference = await referenceOf({
      "package.json": { exports: { ".": "./index.js", "./out": `./${climbing}` }, imports: { "#out": real } },
      "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { mapped: [real] } } }),
      "index.d.ts": `/// <reference path="${real}" />\n/// <reference lib="${climbing}" />\n/// <reference types="vitest" />
        ${[real, climbing, "#out", "mapped", "vitest"].map((from) => `export * from "${from}";`).join("")} export const own: 1;`,
    });
    expect(names(reference)).toEqual({ ".": ["own"] });
  });

  it("says so past each limit, and gives the rest", async () => {
    Object.assign(LIMITS, { entries: 1, referenceLength: 50, sourceBytes: 100 });
    const reference = await referenceOf({
      "package.json": { exports: { ".": "./index.js", "./b": "./b.js" } },
      "index.d.ts": 'export const a: 1; export const z: 2; export * from "./b.js";',
      "b.d.ts": "export const b: 1;".padEnd(200),
    });
    expect(reference.symbols.map(signatureOf)).toEqual(["const a: 1", ""]);
    expect(reference.unchecked.join(" ")).toMatch(
      /first 1 of 2 entry points.*first 100 B of the declarations.*by name alone/,
    );
  });
});

describe("the comparison", () => {
  it("shows a break before and after, with its place and its witness", async () => {
    const { changes } = await comparisonOf(
      "export function f(a: string | number): void;",
      "\nexport function f(a: string): void;",
    );
    expect(changes).toMatchObject([
      {
        text: "`f` no longer accepts the calls that it did.",
        before: "function f(a: string | number): void",
        after: "function f(a: string): void",
        file: "index.d.ts",
        line: 2,
        witness: {
          code: 'import { f } from "pkg";\n\ndeclare const a: number;\nf(a);',
          error: expect.stringContaining("'number' is not assignable"),
        },
      },
    ]);
  });

  it("notes additions, deprecations and compatible changes, and is silent on a renamed parameter", async () => {
    const comparison = await comparisonOf(
      "export function a(x: 1): void; export function b(): void; export function c(): void; export class C {}",
      "export function a(y: 1): void; /** @deprecated Use d. */ export function b(): void; export function c(n?: 1): void; export function d(): void; export class C { m(): void }",
    );
    expect(texts(comparison).sort()).toEqual([
      "note: `C.m` is new.",
      "note: `b` is now deprecated: Use d.",
      "note: `c` changed, and the old uses that were tried still compile.",
      "note: `d` is new.",
    ]);
  });

  it("compares a default export with the named one that it became", async () => {
    const comparison = await comparisonOf(
      "export default class Cache { get(): 1; del(): void }",
      "export class Cache { get(): 1 }",
    );
    expect(
      texts(comparison)
        .filter((text) => text.startsWith("breaking"))
        .sort(),
    ).toEqual([
      "breaking: The default export is gone: it is now the named export `Cache`.",
      "breaking: `Cache.del` is gone.",
    ]);
  });

  it("takes no offence at a member that moved to a class of Node's", async () => {
    const after = 'import { EventEmitter } from "node:events"; export class C extends EventEmitter {}';
    expect(
      texts(await comparisonOf("export class C { eventNames(): (string | symbol)[] }", after)).join(),
    ).not.toContain("breaking");
  });

  it("finds a break that comes with a dependency's new version", async () => {
    const using = (range) => ({
      "package.json": { dependencies: { dep: range } },
      "index.d.ts": 'export * from "dep";',
    });
    const others = {
      "dep@1.0.0": "export function f(a: 1): void;",
      "dep@2.0.0": "export function f(a: 2): void;",
    };
    expect(texts(await comparisonOf(using("1.0.0"), using("2.0.0"), others))).toEqual([
      "breaking: `f` no longer accepts the calls that it did.",
    ]);
    const unread = await comparisonOf(using("1.0.0"), using("3.0.0"), others);
    expect([unread.changes, unread.unchecked[0]]).toEqual([
      [],
      expect.stringContaining("Whether exports are gone was not checked"),
    ]);
  });

  it("compares names and what `require` returns without declarations, and says that this is all", async () => {
    const comparison = await comparisonOf(
      { "index.js": "module.exports = () => {}; module.exports.a = 1;" },
      { "index.js": "exports.b = 1;" },
    );
    expect(texts(comparison)).toEqual([
      'breaking: What `require("pkg")` returns is now an object, where it was a function or class.',
      "breaking: `a` is gone.",
    ]);
    expect(comparison.unchecked).toEqual([
      "Neither version has type declarations, so only the names of exports were compared.",
    ]);
  });

  it("counts the loss of the declarations as a break", async () => {
    const code = { "index.js": "exports.a = 1;" };
    expect(texts(await comparisonOf({ ...code, "index.d.ts": "export const a: 1;" }, code))).toEqual([
      expect.stringMatching(/^breaking: It no longer ships type/),
    ]);
  });

  it("does not call a name gone that the code may add while it runs", async () => {
    const comparison = await comparisonOf(
      { "index.js": "exports.a = 1;" },
      { "index.js": 'for (const name of ["a"]) exports[name] = 1;' },
    );
    expect([comparison.changes, comparison.unchecked[1]]).toEqual([
      [],
      "The code does not show whether it still exports `a`.",
    ]);
  });

  it("does not take the same declarations from DefinitelyTyped for proof that nothing changed", async () => {
    const comparison = await comparisonOf(
      { "index.js": "exports.a = 1;" },
      {},
      { "@types/pkg": "export const a: 1;" },
      ["1.0.0", "1.0.0"],
    );
    expect([texts(comparison), comparison.unchecked[0]]).toEqual([
      ["breaking: `a` is gone."],
      expect.stringContaining("the same declarations for both"),
    ]);
  });

  it("lists what it had no witnesses left for as unchecked", async () => {
    LIMITS.witnesses = 0;
    const { unchecked } = await comparisonOf(
      "export function f(a: 1): void;",
      "export function f(a: 2): void;",
    );
    expect(unchecked).toEqual(["The checker could not tell whether old code still compiles against `f`."]);
  });
});
