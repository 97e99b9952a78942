import fc from "fast-check";
import { expect, it } from "vitest";
import { parseDependency } from "./dependency.ts";
import { isPackageName } from "./names.ts";

it.each([
  ["^1.0.0", "leaf", "^1.0.0"],
  [" >= 1 < 2 || 3.x ", "leaf", ">= 1 < 2 || 3.x"],
  ["", "leaf", "*"],
  ["next", "leaf", "next"],
  ["0.3.0beta", "leaf", "0.3.0beta"],
  ["npm:tuber", "tuber", "*"],
  ["npm:@quillmoor/tuber", "@quillmoor/tuber", "*"],
  ["NPM:@quillmoor/tuber@^2", "@quillmoor/tuber", "^2"],
])("installs %j from the registry, as %s %s", (spec, name, range) => {
  expect(parseDependency("leaf", spec)).toEqual({ name: "leaf", spec, package: name, range });
});

it.each([
  "git+https://github.com/quillmoor/leaf.git#semver:^1",
  "git@github.com:quillmoor/leaf.git",
  "quillmoor/leaf#1.0.0",
  "github:quillmoor/leaf",
  "https://files.example.test/leaf-1.0.0.tgz",
  "leaf-1.0.0.tgz",
  "file:../leaf",
  "..",
  "~/leaf",
  "C:\\leaf",
  "link:leaf",
  "workspace:^1.0.0",
  "catalog:",
  "jsr:@quillmoor/leaf@1",
  "npm:",
  "npm:leaf@npm:tuber",
  "npm:leaf@quillmoor/leaf",
  "not a range",
])("links %j to no registry package", (spec) => {
  expect(parseDependency("leaf", spec)).toEqual({ name: "leaf", spec, package: null, range: null });
});

it("gives a valid name with a range, or neither, for any entry", () => {
  const text = fc
    .array(fc.constantFrom("npm:", "@", "a", "/", "1", ".", "^", " ", "#", ":"), { maxLength: 5 })
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, text, (name, spec) => {
      const { package: installed, range } = parseDependency(name, spec);
      expect(isPackageName(installed)).toBe(range !== null);
      expect(range ?? "").not.toMatch(/[/:]/);
    }),
    { numRuns: 500 },
  );
});
