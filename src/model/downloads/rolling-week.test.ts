import fc from "fast-check";
import { expect, it } from "vitest";
import { rollingWeek } from "./rolling-week.ts";

it("is flat for any week that repeats, even with a day missing", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(1e6), { minLength: 7, maxLength: 7 }), fc.nat(29), (week, missing) => {
      const days = Array.from({ length: 30 }, (_, day) => (day === missing ? null : week[day % 7]));
      expect(rollingWeek(days)).toEqual(Array(24).fill(week.reduce((sum, count) => sum + count) / 7));
    }),
    { seed: 21 },
  );
});

it("follows a rise, and has a gap for a week without counts", () => {
  expect(rollingWeek([7, 7, 7, 7, 7, 7, 7, 14, 14])).toEqual([7, 8, 9]);
  expect(rollingWeek([...Array(7).fill(null), 7])).toEqual([null, 7]);
});
