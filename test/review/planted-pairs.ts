// Made-up pairs of versions with one planted change each, in what the types do not show. The labels are model-labelled.
import { DAY_MS } from "../../src/model/day.ts";
import type { Fields } from "../builders/fixture.ts";
import { aPackage, type PackageBuilder } from "../builders/package.ts";

type Edit = (builder: PackageBuilder, now: number) => unknown;

interface Side {
  manifest?: Fields;
  files?: Record<string, string | null>;
  edit?: Edit;
}

export interface PlantedChange {
  name: string;
  before: Side;
  after: Side;
  /** Every `breaking` and `risk` finding that should be reported, by kind. Empty for a harmless change. */
  alarms: string[];
}

const pair = (name: string, before: Side, after: Side, ...alarms: string[]): PlantedChange => ({
  name,
  before,
  after,
  alarms,
});
const field = (name: string, key: string, before: unknown, after: unknown, ...alarms: string[]) =>
  pair(name, { manifest: { [key]: before } }, { manifest: { [key]: after } }, ...alarms);
const source = (name: string, before: string, after: string, ...alarms: string[]) =>
  pair(name, { files: { "index.js": CJS + before } }, { files: { "index.js": CJS + after } }, ...alarms);
const registry = (name: string, before: Edit | undefined, after: Edit, ...alarms: string[]) =>
  pair(name, { edit: before }, { edit: after }, ...alarms);
const needs = (name: string, dependencies: Fields, ...alarms: string[]) =>
  field(name, "dependencies", {}, dependencies, ...alarms);

const CJS = "exports.add = (a, b) => a + b;\n";
const ESM = "export const add = (a, b) => a + b;\n";
const AS_ESM: Side = { manifest: { type: "module" }, files: { "index.js": ESM } };
const AS_DUAL: Side = {
  manifest: {
    exports: { ".": { types: "./index.d.ts", import: "./index.mjs", require: "./index.js" }, "./*": "./*" },
  },
  files: { "index.mjs": ESM },
};
const OBFUSCATED = Array.from(
  { length: 60 },
  (_, n) => `var _0x${(0x1a2b + n * 977).toString(16)}=_0x4f1e(0x${n.toString(16)});`,
).join("");
const optionally = (range: string) => ({
  peerDependencies: { settled: range },
  peerDependenciesMeta: { settled: { optional: true } },
});

export const PLANTED_CHANGES: PlantedChange[] = [
  pair("CommonJS becomes ESM", {}, AS_ESM, "format-changed"),
  pair("ESM becomes CommonJS", AS_ESM, { files: { "index.js": CJS } }, "format-changed"),
  pair("an ESM build is added", {}, AS_DUAL),
  field("node is raised", "engines", { node: ">=18" }, { node: ">=20" }, "engines-raised"),
  field("node is raised by a patch", "engines", { node: ">=20" }, { node: ">=20.0.1" }, "engines-raised"),
  field("odd nodes are dropped", "engines", { node: ">=18" }, { node: "18 || >=20" }, "engines-raised"),
  field("node is first named", "engines", undefined, { node: ">=20" }, "engines-raised"),
  field("node is lowered", "engines", { node: ">=20" }, { node: ">=18" }),
  field("node is respelled", "engines", { node: ">=18" }, { node: "^18.0.0 || >= 19" }),
  field("a peer is added", "peerDependencies", {}, { settled: "^1" }, "peer-changed"),
  field("a peer is narrowed", "peerDependencies", { settled: "^1 || ^2" }, { settled: "^2" }, "peer-changed"),
  pair(
    "a peer stops being optional",
    { manifest: optionally("^1") },
    { manifest: { peerDependencies: { settled: "^1" } } },
    "peer-changed",
  ),
  field("a peer is widened", "peerDependencies", { settled: "^1" }, { settled: "^1 || ^2" }),
  field("a peer is dropped", "peerDependencies", { settled: "^1" }, {}),
  field("a peer moves in step", "peerDependencies", { settled: "1.0.0" }, { settled: "1.1.0" }),
  pair("an optional peer is added", {}, { manifest: optionally("^1") }),

  field("a postinstall is added", "scripts", {}, { postinstall: "node index.js" }, "install-script-added"),
  field(
    "a postinstall is rewritten",
    "scripts",
    { postinstall: "echo hi" },
    { postinstall: "sh x.sh" },
    "install-script-added",
  ),
  pair(
    "a binding.gyp is added",
    {},
    { files: { "binding.gyp": "{}" } },
    "install-script-added",
    "capability-added",
  ),
  pair(
    "only the tarball has the new script",
    {},
    {
      files: {
        "package.json": JSON.stringify({
          main: "index.js",
          license: "MIT",
          scripts: { preinstall: "sh x.sh" },
        }),
      },
    },
    "install-script-added",
  ),
  field("a postinstall is removed", "scripts", { postinstall: "echo hi" }, {}),
  field("test and prepare scripts are added", "scripts", {}, { test: "node t.js", prepare: "tsc" }),

  source(
    "it starts to use the network",
    "",
    'require("https").get("https://example.test");',
    "capability-added",
  ),
  source("it starts programs", "", 'require("node:child_process").exec("ls");', "capability-added"),
  source("it starts to evaluate strings", "", "eval(String(Date.now()));", "capability-added"),
  source("it starts to read the environment", "", "console.log(process.env.TOKEN);", "capability-added"),
  pair("an obfuscated file is added", {}, { files: { "setup.js": OBFUSCATED } }, "capability-added"),
  source("it reads one more file", 'require("fs").readFileSync("a");', 'require("fs").readFileSync("b");'),
  source("a comment names eval and child_process", "", '// no eval() or require("child_process") here'),
  pair("a test uses the network", {}, { files: { "test/a.test.js": 'require("http").get("x");' } }),
  pair(
    "a minified build is added",
    {},
    { files: { "min.js": "var a=1;a=function(b,c){return b+c};".repeat(200) } },
  ),

  registry("a stranger publishes", undefined, (p) => p.publisher("mallow"), "publisher-changed"),
  registry(
    "provenance is dropped",
    (p) => p.provenance(),
    (p) => p.provenance(false),
    "provenance-dropped",
  ),
  registry("it moves to trusted publishing", undefined, (p) => p.trustedPublisher().provenance()),
  registry("provenance is gained", undefined, (p) => p.provenance()),
  registry("it came out an hour ago", undefined, (p, now) => p.published(now - DAY_MS / 24), "too-new"),
  registry("it came out four days ago", undefined, (p, now) => p.published(now - 4 * DAY_MS)),
  registry("an advisory covers the new version", undefined, (p) => p.advisory(">=1.1.0"), "advisory-added"),
  registry("an advisory is fixed", undefined, (p) => p.advisory("<1.1.0")),
  registry("an advisory covers both", undefined, (p) => p.advisory("*")),

  field("the licence becomes BUSL", "license", "MIT", "BUSL-1.1", "license-changed"),
  field("a choice of licence goes", "license", "(MIT OR GPL-3.0)", "GPL-3.0", "license-changed"),
  field("a choice of licence is added", "license", "MIT", "(MIT OR Apache-2.0)"),
  field("the licence is respelled", "license", "Apache 2.0", "Apache-2.0"),

  needs("a young dependency is added", { seedling: "^1" }, "dependency-added"),
  needs("a little used dependency is added", { obscure: "^1" }, "dependency-added"),
  needs("a dependency with an install script is added", { scripted: "^1" }, "dependency-added"),
  needs("a git dependency is added", { settled: "github:someone/settled" }, "dependency-added"),
  needs("a dependency that does not exist is added", { unclaimed: "^1" }, "dependency-added"),
  field(
    "a dependency becomes an alias of another",
    "dependencies",
    { settled: "^1" },
    { settled: "npm:obscure@^1" },
    "dependency-added",
  ),
  needs("a well-known dependency is added", { settled: "^1" }),
  field("a dependency is removed", "dependencies", { scripted: "^1" }, {}),
  field("a risky development dependency is added", "devDependencies", {}, { scripted: "^1" }),
  pair("a large README is added", {}, { files: { "README.md": "Words. ".repeat(5000) } }),
];

/** The packages that the pairs come to depend on. */
export const plantedDependencies = (now: number): PackageBuilder[] => [
  aPackage("settled").daily(50_000),
  aPackage("seedling")
    .version("1.0.0")
    .published(now - 9 * DAY_MS)
    .daily(50_000),
  aPackage("obscure").daily(2),
  aPackage("scripted")
    .version("1.0.0", { scripts: { postinstall: "node x.js" } })
    .daily(50_000),
];

/** Versions 1.0.0 and 1.1.0. */
export function plantedPackage(
  name: string,
  { before, after }: Pick<PlantedChange, "before" | "after">,
  now: number,
): PackageBuilder {
  const builder = aPackage(name).manifest({ main: "index.js", license: "MIT" }).publisher("wren");
  builder
    .file("index.js", CJS)
    .file("index.d.ts", "export declare function add(a: number, b: number): number;\n");
  for (const [version, { manifest, files = {}, edit }] of [
    ["1.0.0", before],
    ["1.1.0", after],
  ] as const) {
    builder.version(version, manifest);
    for (const [path, content] of Object.entries(files)) builder.file(path, content);
    edit?.(builder, now);
  }
  return builder;
}

export const alarmsIn = (findings: { kind: string; level: string }[]): string[] => [
  ...new Set(findings.filter(({ level }) => level !== "note").map(({ kind }) => kind)),
];
