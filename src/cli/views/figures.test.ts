import { expect, it } from "vitest";
import { completeCounts } from "./figures.ts";

const week = (downloads, missingDays = 0) => ({
  start: "2026-06-01",
  end: "2026-06-07",
  downloads,
  missingDays,
  partial: false,
});

it("draws a week of outage as neither a fall nor a spike", () => {
  expect(completeCounts([week(700), week(500, 2), week(700)])).toEqual([700, 700, 700]);
  expect(completeCounts([week(700), week(650, 2), week(710)])).toEqual([700, 710, 710]);
  expect(completeCounts([week(700), week(5000, 1), week(null, 7)])).toEqual([700, 5000, null]);
});
