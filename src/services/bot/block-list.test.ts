import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isBlocked } from "./block-list.ts";

describe("the block list", () => {
  it.each([
    ["fern", "fern", true],
    ["fern", "fernwick", false],
    ["FERN*", "fernwick", true],
    ["*wick", "fernWick", true],
    ["fern.js", "fern-js", false],
    ["@moss", "@moss/bank", true],
    ["@moss", "@mossy/bank", false],
    ["@moss/*", "@moss/bank", true],
    ["ab*ba", "aba", false],
  ])("%s against %s: %s", (pattern, name, blocked) => {
    expect(isBlocked(["other", pattern], name)).toBe(blocked);
  });

  it("agrees with a regular expression", () => {
    const textOf = (...letters: string[]) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
    fc.assert(
      fc.property(textOf("a", "b", "*"), textOf("a", "b"), (pattern, name) => {
        expect(isBlocked([pattern], name)).toBe(new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name));
      }),
      { numRuns: 1000 },
    );
  });
});
