import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../model/input-error.ts";
import { directDependencies } from "../../model/project/direct.ts";
import { placesOf } from "../../model/project/graph.ts";
import { SAVED_AS } from "../text/test-files.ts";
import { MAX_PROJECT_BYTES, parseProject } from "./project.ts";

const parseText = (text: string) => parseProject(Buffer.from(text));
const parse = (json: unknown) => parseText(JSON.stringify(json, null, 2));

/** Each package as one line: name, package, installed version, kind, whether direct, workspaces. */
function listOf(json: unknown) {
  const project = parse(json);
  const places = placesOf(project);
  return [
    ...directDependencies(project).map((d) =>
      [d.name, d.package ?? "-", d.installed ?? "-", d.kind, "direct", ...d.workspaces].join(" "),
    ),
    ...project.packages
      .filter(({ id }) => !places.get(id)?.direct)
      .map(({ name, source, version }) => `${name} ${source} ${version} indirect`)
      .sort(),
  ];
}

describe("a package.json", () => {
  it.each(SAVED_AS)("reads in %s", (_, save) => {
    const text = '{\n"name": "café",\n"dependencies": { "bark": "npm:@acme/bark@^2" }\n}\n';
    expect(parseProject(save(text))).toMatchObject({
      name: "café",
      source: "manifest",
      dependencies: [
        {
          name: "bark",
          spec: "npm:@acme/bark@^2",
          package: "@acme/bark",
          range: "^2",
          installed: null,
          kind: "prod",
          workspace: null,
        },
      ],
      notes: [],
    });
  });

  it("reads when pasted from a web page or a chat", () => {
    expect(parseText('```json\n{\n\u00a0\u00a0"name": "app"\n}\n```').name).toBe("app");
  });

  it("lists each name once with its kind, and no package for what a registry does not serve", () => {
    expect(
      listOf({
        dependencies: { a: "1", b: "1", twig: "github:acme/twig", stem: "file:../stem" },
        optionalDependencies: { b: "1" },
        peerDependencies: { c: "1", d: "1" },
        devDependencies: { a: "1", d: "1" },
      }),
    ).toEqual([
      "a a - prod direct",
      "b b - optional direct",
      "c c - peer direct",
      "d d - dev direct",
      "stem - - prod direct",
      "twig - - prod direct",
    ]);
  });

  it.each([["A note."], [["A note", "on two lines."]]])("passes over the comment %j", (comment) => {
    expect(listOf({ dependencies: { "//": comment, a: "1" } })).toEqual(["a a - prod direct"]);
  });

  it("names a protocol or a catalog that it cannot follow", () => {
    const { gaps } = parse({
      dependencies: { a: "jsr:@std/a@1", b: "catalog:ui", c: "git+ssh://git@git.test/c" },
    });
    expect(gaps).toMatchObject([
      { name: "a", reason: "protocol" },
      { name: "b", text: expect.stringContaining("no such catalog") },
    ]);
  });

  it("shows no token from an address", () => {
    const project = parse({ dependencies: { a: "git+https://kim:s3cret@git.test/a.git" } });
    expect(JSON.stringify(project)).not.toContain("s3cret");
  });

  it("says that its workspaces could not be read", () => {
    expect(parse({ workspaces: { packages: ["apps/*"] } }).notes).toEqual([
      expect.stringContaining("names workspaces"),
    ]);
  });
});

describe("a lock file", () => {
  it.each([2, 3])("of version %i gives what each workspace really installs", (lockfileVersion) => {
    const packages = {
      "": { name: "app", workspaces: ["packages/*"], devDependencies: { leaf: "^1", gone: "^1" } },
      "packages/ui": { name: "@acme/ui", version: "1.0.0", dependencies: { leaf: "^1.1", core: "^9" } },
      "packages/core": { version: "2.0.0", dependencies: { leaf: "^2" } },
      "packages/removed": { extraneous: true, dependencies: { old: "1" } },
      "node_modules/@acme/ui": { resolved: "packages/ui", link: true },
      "node_modules/core": { resolved: "packages/core", link: true },
      "node_modules/leaf": { version: "1.2.0", dependencies: { sap: "1" } },
      "packages/core/node_modules/leaf": { version: "2.0.0" },
      "node_modules/sap": { version: "1.0.0", dev: true },
      "node_modules/sap/node_modules/leaf": { version: "1.2.0" },
      "node_modules/leaf/node_modules/sap": { version: "1.0.0" },
      "node_modules/leaf/node_modules/@acme/bud": { version: "3.0.0", optional: true },
    };
    expect(parse({ lockfileVersion, packages })).toMatchObject({
      name: "app",
      source: "lockfile",
      notes: [],
    });
    expect(listOf({ lockfileVersion, packages })).toEqual([
      "core - - prod direct @acme/ui",
      "gone gone - dev direct",
      "leaf leaf 1.2.0 prod direct @acme/ui",
      "leaf leaf 2.0.0 prod direct core",
      "@acme/bud registry 3.0.0 indirect",
      "sap registry 1.0.0 indirect",
    ]);
  });

  it("follows aliases and overrides, and takes no git or URL package for the registry's", () => {
    const url = "https://files.example.test/twig/-/twig-1.0.0.tgz";
    const packages = {
      "": { dependencies: { swapped: "^1", stem: "file:../stem" } },
      "../stem": { version: "1.0.0", devDependencies: { theirs: "1" } },
      "node_modules/stem": { resolved: "../stem", link: true },
      "node_modules/swapped": { name: "fork", version: "5.0.0", dependencies: { twig: url } },
      "node_modules/twig": { version: "1.0.0", resolved: url },
      "node_modules/vine": { version: "1.0.0", resolved: "git+ssh://git@git.example.test/vine.git#abc" },
      "node_modules/width-cjs": {
        name: "width",
        version: "4.0.0",
        resolved: "https://registry.example.test/width/-/width-4.0.0.tgz",
      },
    };
    expect(listOf({ lockfileVersion: 3, packages })).toEqual([
      "stem - - prod direct",
      "swapped fork 5.0.0 prod direct",
      "twig external 1.0.0 indirect",
      "vine external 1.0.0 indirect",
      "width registry 4.0.0 indirect",
    ]);
  });

  it.each([1, undefined])(
    "of version %s has its direct dependencies inferred, and says so",
    (lockfileVersion) => {
      const dependencies = {
        bark: {
          version: "npm:@acme/bark@2.0.0",
          requires: { sap: "1", leaf: "1" },
          dependencies: { leaf: { version: "1.0.0" } },
        },
        sap: { version: "1.0.0" },
        twig: { version: "github:acme/twig#abc", dev: true },
      };
      expect(listOf({ lockfileVersion, dependencies })).toEqual([
        "bark @acme/bark 2.0.0 prod direct",
        "twig - - dev direct",
        "leaf registry 1.0.0 indirect",
        "sap registry 1.0.0 indirect",
      ]);
      expect(parse({ lockfileVersion, dependencies }).notes).toEqual([
        expect.stringContaining("shown as direct"),
      ]);
    },
  );

  it("lists every installed name and version exactly once", () => {
    const name = fc.constantFrom("a", "b", "@s/c", "constructor");
    const location = fc
      .array(name, { minLength: 1, maxLength: 3 })
      .map((names) => names.map((n) => `node_modules/${n}`).join("/"));
    const entry = fc.record({ version: fc.constantFrom("1.0.0", "2.0.0") });
    fc.assert(
      fc.property(
        fc.dictionary(location, entry),
        fc.dictionary(name, fc.constant("*")),
        (tree, dependencies) => {
          const project = parse({ lockfileVersion: 3, packages: { "": { dependencies }, ...tree } });
          const expected = Object.entries(tree).map(
            ([at, { version }]) => `${at.split("node_modules/").at(-1)}@${version}`,
          );
          const listed = project.packages.map(({ id }) => id);
          expect(listed.sort()).toEqual([...new Set(expected)].sort());
          expect(project.dependencies.map((d) => d.name)).toEqual(Object.keys(dependencies).sort());
        },
      ),
    );
  });
});

describe("a file that cannot be used", () => {
  it.each([
    ['{\r\n"name": "a"\r\n"version": "1"\r\n}', /^Line 3: .* Add the comma/],
    ['{\n"name": "a",\n}', /^Line 3: .* Remove the comma/],
    ['{\n// note\n"name": "a"\n}', /^Line 2: .* Remove the comment/],
    ['{\n<<<<<<< HEAD\n"name": "a"\n}', /^Line 2: .* Resolve the merge conflict/],
    ['{\n"dependencies": {\n"a": "1"\n', /^Line 3: the JSON ends too early/],
    [
      '{\n"scripts": {"a": "x"},\n"dependencies": {\n"a": 1\n}}',
      /^Line 4: "a" is 1\. Write a range in quotes/,
    ],
    ['{\n"dependencies": ["a"]}', /^Line 2: "dependencies" is a list/],
    ['{\n"workspaces": "apps/*"}', /^Line 2: "workspaces" is "apps\/\*"/],
    ['{"lockfileVersion": 3, "packages": {\n"node_modules/a": null}}', /^Line 2: "node_modules\/a" is null/],
    ...[
      '{"compilerOptions": {}}',
      '{"name": "acme/shop", "require": {"php": ">=8"}}',
      '{"version": 1, "projects": {}}',
      '{"name": "Shop", "short_name": "Shop", "icons": []}',
      '{"version": "4", "specifiers": {}, "npm": {}}',
      "{}",
      "\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    ].map((text) => [text, /^This is not a package.json or a lock file.* pnpm-lock.yaml/]),
    ["[]", /holds a list/],
    ["\n", /is empty/],
    ["#!/usr/bin/env bun\nbun-lockfile-format-v0\n", /bun install --save-text-lockfile/],
  ])("is explained: %j", (text, message) => expect(() => parseText(text)).toThrow(message));

  it("is named in the message", () => {
    expect(() => parseProject(Buffer.from("{"), "package.json")).toThrow(/^package\.json: Line 1/);
  });

  it("is refused past 20 MB, gzipped or not", () => {
    const atLimit = Buffer.alloc(MAX_PROJECT_BYTES, " ").fill('{"name":"a"}', 0, 12);
    const over = Buffer.concat([atLimit, Buffer.from(" ")]);
    expect(parseProject(atLimit).dependencies).toEqual([]);
    expect(() => parseProject(over)).toThrow("larger than 20 MB");
    expect(() => parseProject(gzipSync(over))).toThrow("larger than 20 MB");
  });

  it("is refused when it is nested too deep or lists too much", () => {
    const deep = `{"lockfileVersion":1,${'"dependencies":{"a":{'.repeat(20_000)}${"}}".repeat(20_000)}}`;
    const dependencies = Object.fromEntries(Array.from({ length: 100_001 }, (_, n) => [`a${n}`, "1"]));
    expect(() => parseText("[".repeat(100_000))).toThrow(InputError);
    expect(() => parseText(deep)).toThrow("nested too deep");
    expect(() => parse({ dependencies })).toThrow("more than 100,000 dependencies");
  });

  it("fails only with an InputError, whatever its shape", () => {
    const key = fc.constantFrom(
      "",
      "name",
      "version",
      "packages",
      "dependencies",
      "node_modules/a",
      "a",
      "workspaces",
      "lockfileVersion",
      "resolved",
      "toString",
    );
    const { object } = fc.letrec((tie) => ({
      object: fc.dictionary(key, fc.oneof({ maxDepth: 4 }, fc.jsonValue({ maxDepth: 1 }), tie("object")), {
        maxKeys: 5,
      }),
    }));
    fc.assert(
      fc.property(object, (json) => {
        try {
          parse(json);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { numRuns: 500 },
    );
  });
});
