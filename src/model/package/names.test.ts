import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../input-error.ts";
import {
  isPackageName,
  parseAccountName,
  parsePackageName,
  parseSpec,
  scopeOf,
  typesPackageOf,
} from "./names.ts";
import { parseSubject, subjectText } from "./subject.ts";

const part = fc.stringMatching(/^[a-zA-Z0-9~'!()*-][\w.~'!()*-]{0,12}$/);
const aName = fc.oneof(
  part,
  fc.tuple(part, part).map(([scope, name]) => `@${scope}/${name}`),
);
const nearName = fc.string({ unit: fc.constantFrom(..."ab./@_%?# \n\\é"), maxLength: 6 });

describe("package names", () => {
  it.each(["a", "JSONStream", "@acme/ui", "@acme/_private", "it's(old)!", "fern.js", "a".repeat(214)])(
    "takes %s as it is written",
    (name) => {
      expect(parsePackageName(name)).toBe(name);
    },
  );

  it.each(["", ".", "..", ".a", "_a", "a b", "a/b", "@a", "@a/", "@a/..", "@a/b/c", "a\n", "é", "a%2fb"])(
    "refuses %j, and quotes it",
    (name) => {
      expect(() => parsePackageName(name)).toThrow(`${JSON.stringify(name)} is not a valid package name`);
    },
  );

  it("refuses a name past 214 characters, in a short message", () => {
    expect(isPackageName("a".repeat(215))).toBe(false);
    expect(() => parsePackageName("a".repeat(1_000_000))).toThrow(/^"a{60}…" is not/);
  });

  it("takes only names that stay one place below a registry's address", () => {
    fc.assert(
      fc.property(fc.oneof(nearName, aName).filter(isPackageName), (name) => {
        expect(new URL(name, "https://registry.example.test/npm/").pathname).toBe(`/npm/${name}`);
      }),
      { numRuns: 300 },
    );
  });

  it("gives the scope, and the name of the separate types", () => {
    expect(["@acme/ui", "ui"].map(scopeOf)).toEqual(["acme", null]);
    expect(["ui", "@acme/ui", "@types/ui", "a".repeat(214)].map(typesPackageOf)).toEqual([
      "@types/ui",
      "@types/acme__ui",
      null,
      null,
    ]);
  });
});

describe("specs", () => {
  it("splits any name from what is wanted of it", () => {
    const wanted = fc.constantFrom("1.0.0", "next", ">=1 <2 || 3", "a@b");
    fc.assert(
      fc.property(aName, wanted, (name, text) => {
        expect(parseSpec(`${name}@${text}`)).toEqual({ name, wanted: text });
        for (const bare of [name, `${name}@`]) expect(parseSpec(bare)).toEqual({ name, wanted: null });
      }),
    );
  });

  it.each(["a@1\u00002", `a@${"1".repeat(257)}`])("refuses what cannot be a version", (text) => {
    expect(() => parseSpec(text)).toThrow("is not a version, tag or range");
  });

  it("fails on any text with an InputError or not at all", () => {
    const parsers = fc.constantFrom(parseSpec, parseSubject, parseAccountName);
    fc.assert(
      fc.property(fc.oneof(nearName, fc.string({ unit: "binary" })), parsers, (text, parse) => {
        try {
          expect(parse(text)).toBeTruthy();
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
    );
  });
});

describe("subjects", () => {
  it.each([
    [" @Odile ", "account", "odile"],
    ["@acme/ui", "package", "@acme/ui"],
    ["pkg:@acme/ui", "package", "@acme/ui"],
    ["JSONStream", "package", "JSONStream"],
  ])("reads %j as the %s %s, and again from its stored form", (text, type, name) => {
    expect(parseSubject(text)).toEqual({ type, name });
    expect(parseSubject(subjectText(parseSubject(text)))).toEqual({ type, name });
  });
});
