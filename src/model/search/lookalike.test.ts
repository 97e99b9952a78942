import fc from "fast-check";
import { expect, it } from "vitest";
import type { PackageName } from "../package/names.ts";
import { isOneSlipFrom, lookalikeAmong, namesNear } from "./lookalike.ts";

it.each([
  ["lodahs", "lodash"],
  ["crossenv", "cross-env"],
  ["cross_env", "cross-env"],
  ["expresss", "express"],
  ["l0dash", "lodash"],
  ["Lodash", "lodash"],
  ["veu", "vue"],
  ["@typse/node", "@types/node"],
])("takes %s for a slip of %s", (name, meant) => {
  expect(isOneSlipFrom(name, meant)).toBe(true);
  expect(namesNear(name)).toContain(meant);
});

it.each([
  ["lodash", "lodash"],
  ["ldoahs", "lodash"],
  ["vuo", "vue"],
  ["sw", "ws"],
  ["@types/nod", "@types/node"],
  ["@lodash/x", "lodash"],
])("does not take %s for a slip of %s", (name, meant) => {
  expect(isOneSlipFrom(name, meant)).toBe(false);
});

it("looks up every name that it would call one slip away", () => {
  const name = fc.stringMatching(/^[ab-]{3,6}$/);
  fc.assert(
    fc.property(name, name, (a, b) => !isOneSlipFrom(a, b) || namesNear(a).includes(b)),
    { seed: 21, numRuns: 1000 },
  );
});

it("needs a thousand times the downloads, and names the most downloaded", () => {
  const others = [
    { name: "fernwack" as PackageName, month: 50_000 },
    { name: "fernwick" as PackageName, month: 90_000 },
  ];
  expect(lookalikeAmong("fernwock", 50, others)?.name).toBe("fernwick");
  expect(lookalikeAmong("fernwock", 90, others)?.name).toBe("fernwick");
  expect(lookalikeAmong("fernwock", 91, others)).toBeNull();
});
