import fc from "fast-check";
import { expect, it } from "vitest";
import { isFarUnderUsual, mayHoldOutage } from "./outages.ts";

const weeks = (scale) => Array.from({ length: 70 }, (_, day) => scale * (day % 7 < 2 ? 15 : 100));

it("finds the one day that is left with a trickle, and takes no weekend or holiday for one", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e7 }), fc.nat(69), (scale, day) => {
      const withShare = (share) =>
        weeks(scale).map((count, index) => (index === day ? count * share : count));
      expect(mayHoldOutage(withShare(0.4))).toBe(false);
      const trickle = withShare(0.05);
      expect([...trickle.keys()].filter((index) => isFarUnderUsual(trickle, index))).toEqual([day]);
    }),
  );
});

it("judges no day that has too few weeks around it", () => {
  expect(mayHoldOutage([1, ...Array(14).fill(1000)])).toBe(false);
});
