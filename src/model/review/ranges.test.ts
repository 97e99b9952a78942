import fc from "fast-check";
import { expect, it } from "vitest";
import { satisfies } from "../package/versions.ts";
import { firstDropped } from "./ranges.ts";

const digit = fc.integer({ min: 0, max: 2 });
const simple = fc.tuple(
  fc.constantFrom("^", "~", ">=", ">", "<", "<=", ""),
  fc.array(digit, { minLength: 1, maxLength: 3 }),
);
const range = fc
  .array(simple, { minLength: 1, maxLength: 3 })
  .map((all) => all.map(([sign, parts]) => sign + parts.join(".")).join(" || "));
const VERSIONS = Array.from({ length: 64 }, (_, n) => `${n >> 4}.${(n >> 2) & 3}.${n & 3}`);

it("finds the lowest version that a range drops, as trying every one does", () => {
  fc.assert(
    fc.property(range, range, (before, after) => {
      expect(firstDropped(before, after)).toBe(
        VERSIONS.find((v) => satisfies(v, before) && !satisfies(v, after)) ?? null,
      );
    }),
    { seed: 3, numRuns: 200 },
  );
});
