import fc from "fast-check";
import { expect, it } from "vitest";
import { CategorySet } from "./category-set.ts";

it("holds its codes and their fractions, small or large, and nothing else", () => {
  const code = fc.constantFrom(0, 1, 2, 1022, 1023, 1024, 1025, 2 ** 31 - 1);
  fc.assert(
    fc.property(fc.array(code), code, (codes, value) => {
      const set = new CategorySet(codes);
      expect([set.has(value), set.has(value + 0.5)]).toEqual([codes.includes(value), codes.includes(value)]);
      expect([-value - 0.5, value + 2 ** 32, Infinity].filter((other) => set.has(other))).toEqual([]);
    }),
  );
});
