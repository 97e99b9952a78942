import fc from "fast-check";
import { expect, it } from "vitest";
import {
  formatAge,
  formatBytes,
  formatCompact,
  formatCount,
  formatDate,
  formatGrowth,
  plural,
} from "./format.ts";

const anyCount = fc.tuple(fc.nat(99_999), fc.nat(9)).map(([digits, power]) => digits * 10 ** power);

it("groups digits as English does", () => {
  fc.assert(
    fc.property(anyCount, (count) => {
      expect(formatCount(count)).toBe(count.toLocaleString("en-US"));
      expect(formatCount(-count - 1)).toBe((-count - 1).toLocaleString("en-US"));
    }),
  );
  expect([-0.4, 999.5].map(formatCount)).toEqual(["0", "1,000"]);
});

it("shortens a count to at most three digits and a decimal, within half of that decimal", () => {
  fc.assert(
    fc.property(anyCount, (count) => {
      const [, digits, unit] = /^(\d{1,3}(?:\.[1-9])?)([KMBT]?)$/.exec(formatCompact(count));
      const scale = 1000 ** ["", "K", "M", "B", "T"].indexOf(unit);
      expect(Math.abs(Number(digits) - count / scale)).toBeLessThan(0.050_001);
    }),
  );
});

it("moves to the next unit when rounding reaches it", () => {
  expect([999, 1000, 999_949, 999_950].map(formatCompact)).toEqual(["999", "1K", "999.9K", "1M"]);
  expect([0, 1024, 54_132, 999_999_999].map(formatBytes)).toEqual(["0 B", "1 kB", "54.1 kB", "1 GB"]);
});

it("signs growth, with a decimal below ten percent", () => {
  expect([0.123, -0.004, 0.0996, -0.0001, -1, 25].map(formatGrowth)).toEqual([
    "+12%",
    "−0.4%",
    "+10%",
    "0%",
    "−100%",
    "+2,500%",
  ]);
});

it("writes the UTC date", () => {
  expect(["2021-05-04", "2021-12-31T23:59:59.000Z"].map(formatDate)).toEqual(["4 May 2021", "31 Dec 2021"]);
});

it.each([
  ["2026-06-18T00:00:00Z", "just now"],
  ["2026-06-17T11:59:01Z", "just now"],
  ["2026-06-17T11:59:00Z", "1 minute ago"],
  ["2026-06-16T12:00:01Z", "23 hours ago"],
  ["2026-05-18T12:00:00Z", "30 days ago"],
  ["2026-03-01T12:00:00Z", "3 months ago"],
  ["2025-06-17T12:00:00Z", "1 year ago"],
  ["2016-01-01T00:00:00Z", "10 years ago"],
])("gives the age of %s as %s", (instant, age) => {
  expect(formatAge(instant, Date.parse("2026-06-17T12:00:00Z"))).toBe(age);
});

it("uses the singular for one alone", () => {
  expect([plural(0, "file"), plural(1, "file"), plural(1200, "copy", "copies")]).toEqual([
    "0 files",
    "1 file",
    "1,200 copies",
  ]);
});
