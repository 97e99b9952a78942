import { describe, expect, it } from "vitest";
import type { ApiChange } from "../../model/review/api-changes.ts";
import { findUses } from "../../model/review/uses.ts";
import { findReferences } from "./references.ts";

const change = (symbol: string | null, more: Partial<ApiChange> = {}) => {
  const [name = null, ...members] = symbol?.split(".") ?? [];
  const holder = members.length > 0 ? "instance" : null;
  return {
    kind: "export-removed",
    level: "breaking",
    entry: ".",
    name,
    members,
    holder,
    text: "",
    symbol,
    ...more,
  } as ApiChange;
};

const CHANGES = [
  change("gone"),
  change("Gone", { typeOnly: true }),
  change("parse", { kind: "export-changed" }),
  change("Cache.del"),
  change("Cache.from", { holder: "export" }),
  change("Cache.maxAge", { holder: "argument" }),
  change("Reply.time"),
  change("Options.stale"),
  change(null, { kind: "entry-removed", entry: "./old" }),
];

const scan = (files: Record<string, string>) =>
  findReferences({
    files: new Map(Object.entries(files)),
    packages: new Set(["lib"]),
    workspaces: new Map([["@app/kit", "packages/kit"]]),
  });

/** The lines that end in `//!` must be named, and no others. */
function expectMarked(files: Record<string, string>, changes = CHANGES) {
  const marked = Object.entries(files).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, at) => (line.endsWith("//!") ? `${file}:${at + 1}` : [])),
  );
  const named = findUses(scan(files).references, { apiChanges: changes, findings: [], files: null }).map(
    ({ file, line }) => `${file}:${line}`,
  );
  expect([...new Set(named)].sort()).toEqual(marked.sort());
}

describe("a project's uses", () => {
  it.each([
    ["a.js", 'import { gone as g, kept } from "lib"; //!\nkept();\ng(); //!'],
    ["a.js", 'import { parse } from "lib";\nparse(1); //!\n[].map(parse); //!'],
    [
      "a.mjs",
      'import * as lib from "lib";\nlib.kept();\nlib.gone(); //!\nlib["gone"]; //!\nconst { gone } = lib; //!',
    ],
    ["a.js", 'import lib from "lib";\nlib?.gone(); //!'],
    ["a.cjs", 'const {\n  kept,\n  gone: g, //!\n} = require("lib");\nif (!kept) return;\ng(); //!'],
    ["a.js", 'require(`lib`).gone(); //!\nlet l;\ntry { l = module.require("lib"); } catch {}\nl.gone; //!'],
    ["a.js", 'const l = await import("lib");\nl.gone(); //!\nimport("lib").then((m) =>\nm.gone); //!'],
    ["a.js", 'const [{ gone }] = await Promise.all([import("lib")]); //!'],
    [
      "a.js",
      'import { createRequire } from "module";\nconst load = createRequire(import.meta.url);\nload("lib").gone; //!',
    ],
    ["a.js", 'const l = __importDefault(require("lib"));\n(0, l.default.gone)(); //!'],
    ["a.js", 'export { gone } from "lib"; //!\nexport { kept } from "lib";\nexport * from "lib/old"; //!'],
    [
      "a.js",
      'import "lib/old"; //!\nimport "lib/older";\nimport { gone } from "library";\nimport "./lib/old";',
    ],
    ["a.ts", 'import l = require("lib");\nl.gone(); //!\nlet a: l.Gone; //!\nlet b: import("lib").Gone; //!'],
    [
      "a.ts",
      'import type { Gone } from "lib"; //!\ninterface A extends Gone {} //!\ntype F = (a: Gone) => void; //!',
    ],
    [
      "a.tsx",
      'import * as L from "lib";\nconst a = <L.gone />; //!\nconst b = <L.Cache\nmaxAge={1} />; //!\n<gone />;',
    ],
    [
      "a.vue",
      '<template>gone</template>\n<script setup lang="ts">\nimport { gone } from "lib"; //!\n</script>',
    ],
    [
      "a.js",
      'import { parse } from "lib";\n// parse()\n"parse()";\nfunction f(parse) { parse(); }\n{ const parse = 1; parse; }\nx.parse({ parse: 1 });',
    ],
    ["a.js", 'function f(require) { require("lib").gone; }'],
    [
      "a.js",
      'import { Cache } from "lib";\nfunction f() { c.del(1); } //!\nconst c = new Cache({\nmaxAge: 1, //!\nmax: 2 });\nc.get();\nnew Map().del();\nCache.from(); //!\nc.from();',
    ],
    [
      "a.js",
      'import { Cache, Other } from "lib";\nconst o = {\nmaxAge: 1 }; //!\nnew Cache(o);\nnew Other().del();\nnew Other({ maxAge: 1 });',
    ],
    [
      "a.ts",
      'import { Cache } from "lib";\nclass A { m() { this.c.del(); } //!\nconstructor(private c: Cache) {} }\nclass B extends Cache { m() {\nthis.del(); //!\nsuper.del(); } } //!',
    ],
    [
      "a.ts",
      'import type { Reply, Options } from "lib";\nconst f = (r: Reply) => r.time(); //!\nconst o: Options = { stale: 1 }; //!\nconst g = ({ r }: { r: Reply }) =>\nr.time(); //!',
    ],
    [
      "a.js",
      'const app = build();\napp.get("/", (request, reply) => {\nreply.time(); //!\n});\nfunction build() { return require("lib")({\nstale: true }); } //!',
    ],
    ["a.js", 'const { Cache } = require("lib");\nfunction drop(c) {\nc.del(); } //!\ndrop(new Cache());'],
    [
      "a.js",
      '/**\n * @param {import("lib").Reply} r\n * @returns {import("lib").Gone} //!\n */\nmodule.exports = function (r) {\nr.time(); //!\n};\nconst other = (r) => r.time();',
    ],
  ])("are found in %s: %j", (file, text) => expectMarked({ [file]: text }));

  it("are followed through the project's own modules and workspaces", () => {
    expectMarked({
      "src/a.ts":
        'import { cache } from "./cache.js";\nimport { gone } from "@/all"; //!\ncache.del(); //!\ncache.get();',
      "src/all/index.ts": 'export * from "lib";',
      "src/cache.ts": 'import { Cache } from "lib";\nimport "./a";\nexport const cache = new Cache();',
      "src/b.cjs": 'const { make } = require("@app/kit");\nmake().del(); //!',
      "packages/kit/index.js":
        'const lib = require("lib");\nmodule.exports = { make: () => new lib.Cache() };',
    });
  });

  it("include each require, and the call of it, when require gives something else", () => {
    const files = {
      "a.js": 'const L = require("lib"); //!\nnew L(); //!',
      "b.mjs": 'import { kept } from "lib";',
    };
    expectMarked(files, [change(null, { kind: "format-changed" })]);
  });

  it("leave out a chained method whose own type took other parameters", () => {
    const signatures = { before: "send(): Reply<A, B>", after: "send(): Reply<B, A>" };
    const chained = change("Reply.send", {
      kind: "export-changed",
      text: "It returns another type.",
      ...signatures,
    });
    const text = 'import type { Reply } from "lib";\nconst f = (r: Reply) => r.send();';
    expectMarked({ "a.ts": text }, [chained]);
    expectMarked({ "a.ts": `${text} //!` }, [{ ...chained, after: "send(): void" }]);
  });

  it("are uncertain where only a member's name matches", () => {
    const { references } = scan({
      "a.js": 'const l = require("lib");\nnew l.Cache().del();\nl.make().del();',
    });
    expect(
      findUses(references, { apiChanges: CHANGES, findings: [], files: null }).map(({ certain }) => certain),
    ).toEqual([true, false]);
  });

  it("cannot be told in a file that does not parse or nests too deeply, or from a computed name", () => {
    const { unchecked, references } = scan({
      "bad.js": 'import "lib"; const = ;',
      "deep.js": `import "lib"; ${"(".repeat(20_000)}`,
      "long.js": `import "lib"; ${"1 +\n".repeat(100_000)} 1`,
      "any.js": 'require("lib")[name]();',
    });
    expect(unchecked).toEqual(["bad.js, deep.js and long.js could not be parsed."]);
    expect(references.map(({ role }) => role)).toEqual(["require", "opaque"]);
  });
});
