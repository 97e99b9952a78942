import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../model/input-error.ts";
import { placesOf } from "../../../model/project/graph.ts";
import { SAVED_AS } from "../../text/test-files.ts";
import { parseProject } from "../project.ts";
import { LOCK_FORMATS, type TestGraph } from "./test-locks.ts";

const parse = (text: string) => parseProject(Buffer.from(text));
const linesOf = (text: string) =>
  parse(text)
    .packages.map(({ id, needs }) => `${id} > ${needs.map((edge) => edge.id)}`)
    .sort();

const IDS = ["a", "@s/b", "constructor", "7z"].flatMap((name) =>
  ["1.10.0", "2.0.0-rc.1"].map((version) => ({ name, version })),
);
const someOf = (from: number) =>
  fc
    .subarray([...IDS.keys()].slice(from))
    .map((list) => [...new Map(list.map((i) => [IDS[i].name, i])).values()]);

/** Graphs without cycles, cut down to what the root reaches. */
const graphs = fc
  .tuple(someOf(0), ...IDS.map((_, i) => someOf(2 * (1 + (i >> 1)))))
  .map(([direct, ...needs]): TestGraph => {
    const reached = new Set(direct);
    for (const index of reached) for (const next of needs[index]) reached.add(next);
    const kept = [...reached];
    const renumber = (list: number[]) => list.map((index) => kept.indexOf(index));
    return {
      direct: renumber(direct),
      packages: kept.map((i) => ({ ...IDS[i], needs: renumber(needs[i]) })),
    };
  });

const SMALL: TestGraph = {
  direct: [0],
  packages: [
    { name: "leaf", version: "1.0.0", needs: [1] },
    { name: "@s/sap", version: "2.0.0", needs: [] },
  ],
};

describe.each(LOCK_FORMATS)("a lock file of %s", (_label, _file, write) => {
  it("gives back the graph that was written, each name and version once", () => {
    fc.assert(
      fc.property(graphs, (graph) => {
        const id = (index: number) => `${graph.packages[index].name}@${graph.packages[index].version}`;
        const expected = graph.packages.map(({ needs }, index) => `${id(index)} > ${needs.map(id).sort()}`);
        expect(linesOf(write(graph))).toEqual(expected.sort());
        expect(parse(write(graph)).gaps).toEqual([]);
      }),
      { seed: 17, numRuns: 50 },
    );
  });

  it("reads alike however it was saved", () => {
    for (const [label, save] of SAVED_AS)
      expect([label, parseProject(save(write(SMALL)))]).toEqual([label, parse(write(SMALL))]);
  });

  it("is refused or has a gap when a package is cut from it", () => {
    const text = write(SMALL);
    const cut = text.replace(/^( *["'/]?(?:node_modules\/)?)@s\/sap(?=@|": [[{])/gm, "$1@s/other");
    expect(parse(cut).gaps).toMatchObject([{ name: "@s/sap", reason: "lock-file" }]);
  });

  it("fails only with an InputError, however it is damaged", () => {
    const text = write(SMALL);
    const damage = fc.tuple(
      fc.nat(text.length),
      fc.nat(30),
      fc.constantFrom("", '"', "\n", ":", "[", "*a", "null", "  "),
    );
    fc.assert(
      fc.property(damage, ([at, length, filler]) => {
        try {
          placesOf(parse(text.slice(0, at) + filler + text.slice(at + length)));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { seed: 17, numRuns: 300 },
    );
  });

  it("is refused past 20,000 packages", () => {
    const packages = Array.from({ length: 20_001 }, (_, n) => ({
      name: `p${n}`,
      version: "1.0.0",
      needs: [],
    }));
    expect(() => parse(write({ direct: [0], packages }))).toThrow("more than 20,000 packages");
  });
});

describe("a broken lock file", () => {
  it.each([
    [
      "lockfileVersion: '9.0'\npackages:\n  a@1.0.0:\n    resolution: {x\n  b: c\n",
      /^Line 5: the YAML is broken/,
    ],
    ["lockfileVersion: '9.0'\npackages:\n  a@1.0.0: nonsense\n", /^Line 3: "a@1.0.0" is "nonsense"/],
    ["lockfileVersion: 5.4\n", /^Line 1: .* pnpm 8 or later/],
    ['# yarn lockfile v1\n\na@1:\n  version "1.0.0\n', /^Line 4: .* should be a key and a value/],
    ['# yarn lockfile v1\n\na@1:\n  resolved "x"\n', /^Line 3: "a@1" has no version/],
    ["# yarn lockfile v1\n<<<<<<< HEAD\na@1:\n", /^Line 2: .* merge conflict/],
    ['__metadata:\n  version: 8\n\n"a@npm:1":\n  version: 1.0.0\n', /^Line 4: .* no resolution/],
    ['{"lockfileVersion": 1,\n"workspaces": {"": {},},\n"packages": {\n"a": 1,\n}}', /^Line 4: "a" is 1/],
  ])("is reported with its line: %j", (text, message) => expect(() => parse(text)).toThrow(message));
});

describe("YAML aliases", () => {
  const head = "lockfileVersion: '9.0'\n";

  it("are never expanded", () => {
    const levels = Array.from({ length: 30 }, (_, n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`);
    expect(parse(`${head}l0: &l0 [x]\n${levels.join("\n")}\n`).packages).toEqual([]);
  });

  it("cannot multiply links or keys past the limits", () => {
    const needs = Array.from({ length: 2000 }, (_, n) => `d${n}: 1.0.0`);
    const users = Array.from({ length: 600 }, (_, n) => `  p${n}@1.0.0: {dependencies: *all}\n`);
    expect(() => parse(`${head}all: &all {${needs}}\nsnapshots:\n${users.join("")}`)).toThrow(
      "1,000,000 links",
    );
    expect(() => parse(`${head}a: &a ${"x".repeat(5000)}\n? [*a, *a]\n: b\n`)).toThrow(
      "aliases are too many or too large",
    );
  });
});

describe("what no registry serves", () => {
  const sourcesOf = (text: string) => parse(text).packages.map(({ name, source }) => `${name} ${source}`);

  it("is told apart in pnpm's lock files, as are patches and peer variants", () => {
    const nine = `lockfileVersion: '9.0'
packages:
  a@1.0.0: {resolution: {integrity: x}}
  b@https://git.test/b/tar.gz/abc: {resolution: {tarball: 'https://git.test/b/tar.gz/abc'}, version: 1.0.0}
  c@file:c: {resolution: {type: directory, directory: c}}
  node@runtime:22.0.0: {resolution: {type: variations}, version: 22.0.0}
snapshots:
  a@1.0.0(patch_hash=abc)(x@1.0.0): {}
  a@1.0.0(patch_hash=abc)(x@2.0.0): {}
`;
    expect(sourcesOf(nine)).toEqual(["a registry", "b external", "c external", "node unknown"]);
    expect(parse(nine).packages[0]).toMatchObject({ patched: true });
    const six = `lockfileVersion: '6.0'
packages:
  git.test/kim/b/abc: {resolution: {tarball: 'https://git.test/b/tar.gz/abc'}, name: b, version: 1.0.0}
`;
    expect(sourcesOf(six)).toEqual(["b external"]);
  });

  it("is told apart in Yarn's and Bun's", () => {
    expect(sourcesOf('"a@kim/a#main":\n  version "1.0.0"\n\n"b@npm:c@1":\n  version "1.0.0"\n')).toEqual([
      "a external",
      "c registry",
    ]);
    const berry = `__metadata: {version: 8}
"app@workspace:.": {resolution: "app@workspace:."}
"a@portal:../a": {resolution: "a@portal:../a::locator=app"}
"b@exec:./b.js": {resolution: "b@exec:./b.js"}
"c@npm:1": {resolution: "c@npm:1.0.0::__archiveUrl=https%3A%2F%2Fnpm.corp.test%2Fc.tgz"}
`;
    expect(sourcesOf(berry)).toEqual(["a external", "b unknown", "c registry"]);
    expect(parse(berry)).toMatchObject({
      packages: [{}, {}, { hosts: ["npm.corp.test"] }],
      gaps: [{ name: "b" }],
    });
    const bun =
      '{"lockfileVersion": 1, "workspaces": {"": {}}, "packages": {"a": ["a@github:kim/a#abc", {}, "x"]}}';
    expect(sourcesOf(bun)).toEqual(["a external"]);
  });
});
