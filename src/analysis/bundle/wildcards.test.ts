import fc from "fast-check";
import { expect, it } from "vitest";
import { matchesWildcards } from "./wildcards.ts";

const AS_REGEXP = { "**/": "(?:.*/)?", "*a": "[^/]*a", "?": ".", a: "a", b: "b", "/": "/" };

it("agrees with the same pattern as a regular expression", () => {
  const tokens = fc.array(fc.constantFrom(...Object.keys(AS_REGEXP)), { maxLength: 5 });
  const path = fc.string({ unit: fc.constantFrom("a", "b", "/"), maxLength: 6 });
  fc.assert(
    fc.property(tokens, path, (parts, text) => {
      const expected = new RegExp(`^${parts.map((part) => AS_REGEXP[part]).join("")}$`).test(text);
      expect(matchesWildcards(parts.join(""), text)).toBe(expected);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it("does not backtrack", () => {
  expect(matchesWildcards(`${"*a".repeat(50)}b`, "a".repeat(200))).toBe(false);
});
