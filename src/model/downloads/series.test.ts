import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { addDays, dayFromNumber, lastDays, lengthOf } from "../day.ts";
import { BUCKET_SIZES, defaultBucketSize, toBuckets } from "./buckets.ts";
import { monthOf } from "./calendar.ts";
import { growthOf, trendOf } from "./growth.ts";
import { findSpikes } from "./spikes.ts";
import { lastDayOf, sliceSeries, sumSeries, totalOf } from "./window.ts";

const anyDay = fc.integer({ min: 18_000, max: 18_800 }).map(dayFromNumber);
const anySeries = fc.record({
  start: anyDay,
  counts: fc.array(fc.option(fc.nat(1e8)), { maxLength: 500, size: "max" }),
});
const few = { numRuns: 30 };
const entries = ({ start, counts }) => counts.map((count, index) => [addDays(start, index), count]);
const from = (counts, start = "2026-01-05") => ({ start, counts });
const WEEK = [1000, 1100, 1200, 1100, 900, 200, 150];
const weeks = (count, factor = 1) => Array.from({ length: count * 7 }, (_, day) => WEEK[day % 7] * factor);
const without = (counts, days) => counts.map((count, day) => (days.includes(day) ? null : count));

it("finds the month of every day as Date does", () => {
  fc.assert(
    fc.property(fc.integer({ min: -5000, max: 2_900_000 }), (day) => {
      const date = new Date(day * 86_400_000);
      const [year, index] = [date.getUTCFullYear(), date.getUTCMonth()];
      const [first, next] = [index, index + 1].map((month) => Date.UTC(year, month) / 86_400_000);
      expect(monthOf(day)).toEqual({ year, index, first, next });
    }),
    { numRuns: 2000 },
  );
});

describe("windows", () => {
  it("slices to exactly the shared days", () => {
    fc.assert(
      fc.property(anySeries, anyDay, anyDay, (series, from, to) => {
        const shared = entries(series).filter(([day]) => day >= from && day <= to);
        expect(entries(sliceSeries(series, { from, to }))).toEqual(shared);
      }),
      few,
    );
  });

  it("sums by day, with null only where no series has a count", () => {
    fc.assert(
      fc.property(fc.array(anySeries, { maxLength: 4 }), (list) => {
        const expected = new Map();
        for (const [day, count] of list.flatMap(entries)) {
          if (count !== null) expected.set(day, (expected.get(day) ?? 0) + count);
        }
        expect(new Map(entries(sumSeries(list)).filter(([, count]) => count !== null))).toEqual(expected);
      }),
      few,
    );
  });

  it("totals true zeros as counts and nulls as missing", () => {
    expect(totalOf(from([3, 0, null, 4, null]))).toEqual({ total: 7, missingDays: 2 });
  });
});

describe.each(["UTC", "America/Los_Angeles", "Europe/Berlin", "Pacific/Auckland"])(
  "buckets in %s",
  (zone) => {
    beforeAll(() => vi.stubEnv("TZ", zone));
    afterAll(() => vi.unstubAllEnvs());

    it("cover every day once, and each holds the total of its own days", () => {
      fc.assert(
        fc.property(anySeries, fc.constantFrom(...BUCKET_SIZES), (series, by) => {
          let next = series.start;
          for (const { start, end, downloads, missingDays } of toBuckets(series, by)) {
            const part = sliceSeries(series, { from: start, to: end });
            expect([start, downloads ?? 0, missingDays]).toEqual([next, ...Object.values(totalOf(part))]);
            expect(downloads === null).toBe(part.counts.every((count) => count === null));
            next = addDays(end, 1);
          }
          expect(addDays(next, -1)).toBe(lastDayOf(series));
        }),
        few,
      );
    });

    it.each([
      [
        ["2026-06-01", "2026-06-02", "2026-06-03"],
        [11, 22, 33],
      ],
      [
        ["2025-10-31", "2025-11-01", "2025-11-02", "2025-11-03", "2025-11-04"],
        [50, 10, 12, 60, 70],
      ],
      [
        ["2026-03-27", "2026-03-28", "2026-03-29", "2026-03-30", "2026-03-31"],
        [50, 10, 12, 60, 70],
      ],
    ])("keep the days %j, clock changes included", (days, counts) => {
      const buckets = toBuckets(from(counts, days[0]), "day");
      expect(buckets.map(({ start }) => start)).toEqual(days);
      expect(buckets.map(({ downloads }) => downloads)).toEqual(counts);
    });

    it("count weeks back from the last day, so only the first is partial", () => {
      const counts = Array.from({ length: 17 }, (_, day) => 100 + day);
      expect(toBuckets(from(counts, "2026-03-02"), "week")).toMatchObject([
        { start: "2026-03-02", end: "2026-03-04", downloads: 303, partial: true },
        { start: "2026-03-05", end: "2026-03-11", downloads: 742, partial: false },
        { start: "2026-03-12", end: "2026-03-18", downloads: 791, partial: false },
      ]);
    });

    it("follow calendar months and years, leap days included", () => {
      expect(toBuckets(from(Array(31).fill(1), "2024-01-31"), "month")).toMatchObject([
        { end: "2024-01-31", downloads: 1, partial: true },
        { end: "2024-02-29", downloads: 29, partial: false },
        { end: "2024-03-01", downloads: 1, partial: true },
      ]);
      expect(toBuckets(from(Array(1097).fill(10), "2022-01-01"), "year")).toMatchObject([
        { downloads: 3650, partial: false },
        { downloads: 3650, partial: false },
        { downloads: 3660, partial: false },
        { start: "2025-01-01", downloads: 10, partial: true },
      ]);
    });
  },
);

describe("estimates", () => {
  it("restore a steady week, whichever weekdays the range or an outage took", () => {
    fc.assert(
      fc.property(fc.nat(6), fc.array(fc.nat(34), { maxLength: 2 }), (cut, lost) => {
        for (const bucket of toBuckets(from(without(weeks(5), lost).slice(cut)), "week")) {
          if (bucket.downloads !== null) expect(bucket.estimate ?? bucket.downloads).toBe(5650);
        }
      }),
    );
  });

  it("do not multiply a spike", () => {
    const [first] = toBuckets(from([50_000, ...Array(28).fill(10)]), "week");
    expect(first).toMatchObject({ downloads: 50_000, estimate: 50_060 });
  });

  it("fall back on the other days when a weekday was never seen", () => {
    expect(toBuckets(from([10, 10], "2026-02-01"), "month")[0].estimate).toBe(280);
  });
});

it("chooses larger buckets for longer ranges", () => {
  const ranges = [30, 92, 93, 731, 732].map((days) => lastDays(days, "2026-03-01"));
  expect(ranges.map((range) => `${lengthOf(range)} ${defaultBucketSize(range)}`)).toEqual([
    "30 day",
    "92 day",
    "93 week",
    "731 week",
    "732 month",
  ]);
});

describe("growth", () => {
  it("is the ratio of the two totals when no day is missing", () => {
    const counts = fc.array(fc.integer({ min: 1, max: 1e6 }), { minLength: 80, maxLength: 90 });
    fc.assert(
      fc.property(counts, fc.integer({ min: 1, max: 40 }), (counts, days) => {
        const after = totalOf(from(counts.slice(-days))).total;
        const before = totalOf(from(counts.slice(-2 * days, -days))).total;
        expect(growthOf(from(counts), days)).toBeCloseTo(after / before - 1, 6);
      }),
    );
  });

  it("is not moved by outages, whichever weekdays they take", () => {
    fc.assert(
      fc.property(fc.constantFrom(1, 4), fc.array(fc.nat(55), { maxLength: 6 }), (count, lost) => {
        const counts = without([...weeks(count), ...weeks(count, 1.5)], lost);
        expect(growthOf(from(counts), count * 7)).toBeCloseTo(0.5, 9);
      }),
    );
  });

  it.each([
    ["a short series", weeks(1), 7],
    ["a base of zero", [...weeks(1, 0), ...weeks(1)], 7],
    ["a period lost to an outage", [...weeks(1), ...Array(7).fill(null)], 7],
    ["an outage in a period under a week", [5, 5, 5, null], 2],
    ["no days", weeks(2), 0],
  ])("is null for %s", (_, counts, days) => {
    expect(growthOf(from(counts), days)).toBeNull();
  });
});

describe("trend", () => {
  it("is moved by neither a one-day spike nor outages", () => {
    fc.assert(
      fc.property(fc.nat(55), fc.array(fc.nat(55), { maxLength: 12 }), (spike, lost) => {
        const counts = [...weeks(4), ...weeks(4, 2)].with(spike, 9e6);
        expect(trendOf(from(without(counts, lost)))).toBeCloseTo(1, 9);
      }),
    );
  });

  it("needs eight weeks, and 100 downloads a day to start from", () => {
    const rising = (base) => from([...Array(28).fill(base), ...Array(28).fill(500)]);
    expect([trendOf(rising(100)), trendOf(rising(99)), trendOf(from(weeks(7)))]).toEqual([4, null, null]);
  });
});

describe("spikes", () => {
  it("finds a day that towers over its neighbours, even beside an outage", () => {
    expect(findSpikes(from(weeks(4).with(10, 9000)))).toEqual(["2026-01-15"]);
    expect(findSpikes(from(without(weeks(4).with(10, 9000), [9, 11])))).toEqual(["2026-01-15"]);
  });

  it.each([
    ["the weekly rhythm", weeks(4)],
    ["a weekly job", weeks(4).map((_, day) => (day % 7 === 3 ? 5000 : 10))],
    ["a lasting rise", [...weeks(2), ...weeks(2, 20)]],
    ["a handful of downloads", [0, 1, 0, 40, 0, 2, 0]],
    ["a high last day", [...weeks(2), 90_000]],
    ["a lone day within an outage", [null, null, 5000, null, null]],
  ])("passes over %s", (_, counts) => {
    expect(findSpikes(from(counts))).toEqual([]);
  });
});
