import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addDays, dayFromNumber, dayNumber } from "../../src/model/day.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { chartRows, DAY, HOUR, rangesAsked, settledPage, uneven } from "./reading.ts";

const fernwick = (daily = 10) => aPackage("fernwick").daily(daily);
const counts = ({ points }) => points.map(({ downloads }) => downloads);

it("sums to the service's own counts for any range, bucket and order, and asks once for settled days", async () => {
  const viewer = await startViewer();
  const { up } = viewer;
  up.downloads.outage("2018-05-27", "2018-05-28", "2023-09-14", "2026-06-03");
  const day = fc.oneof(
    fc.integer({ min: dayNumber("2014-12-01"), max: dayNumber("2026-06-30") }),
    fc.integer({ min: dayNumber("2026-04-01"), max: dayNumber("2026-06-30") }),
  );
  const ask = fc.record({
    ends: fc.tuple(day, day),
    by: fc.constantFrom("day", "week", "month", "year"),
    lines: fc.shuffledSubarray([0, 1, 2], { minLength: 1 }),
  });
  let run = 0;

  await fc.assert(
    fc.asyncProperty(fc.array(ask, { minLength: 2, maxLength: 4 }), async (asks) => {
      const names = [`fern-${++run}`, `moss-${run}`, `@reed/part-${run}`];
      up.add(names.map((name, index) => aPackage(name).daily(uneven(run + index))));
      const check = async ({ ends, by, lines }) => {
        const [from, to] = ends.toSorted((a, b) => a - b).map(dayFromNumber);
        const [asked, query] = [lines.map((index) => names[index]), `from=${from}&to=${to}&by=${by}`];
        const answers =
          asked.length > 1
            ? (await viewer.api(`/compare?packages=${asked}&${query}`)).lines
            : [await viewer.api(`/downloads/${asked[0]}?${query}`)];
        answers.forEach(({ total, points }, index) => {
          expect(total).toBe(points.length > 0 ? up.downloads.total(asked[index], from, to) : null);
          expect(points.reduce((sum, point) => sum + (point.downloads ?? 0), 0)).toBe(
            up.downloads.total(asked[index], from, to),
          );
          expect(points.slice(1).map(({ start }) => start)).toEqual(
            points.slice(0, -1).map(({ end }) => addDays(end, 1)),
          );
          for (const point of [...points.slice(0, 1), ...points.slice(-1)])
            expect(point.downloads ?? 0).toBe(up.downloads.total(asked[index], point.start, point.end));
        });
      };
      for (const each of asks) await check(each);
      await viewer.settle();
      up.downloads.clearRequests();
      viewer.clock.advance(31_000);
      for (const each of asks.toReversed()) await check({ ...each, by: "month" });
      await viewer.settle();
      expect(up.downloads.requests.map(({ path }) => path)).toEqual([]);
    }),
    { numRuns: 12 },
  );
});

describe("what is asked", () => {
  it("fetches only the gaps", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    await viewer.api("/downloads/fernwick?from=2024-03-01&to=2024-03-31");
    await viewer.api("/downloads/fernwick?from=2024-03-10&to=2024-04-20");
    await viewer.api("/downloads/fernwick?from=2024-02-01&to=2024-04-20");
    expect(rangesAsked(viewer)).toEqual([
      "2024-03-01:2024-03-31/fernwick",
      "2024-04-01:2024-04-20/fernwick",
      "2024-02-01:2024-02-29/fernwick",
    ]);
  });

  it("asks nothing at all about settled days, however much later", async () => {
    const viewer = await startViewer({ packages: [fernwick(uneven(3))] });
    viewer.up.downloads.outage("2024-03-05");
    const first = await viewer.api("/downloads/fernwick?from=2024-01-01&to=2024-12-31");
    viewer.up.downloads.clearRequests();
    viewer.clock.advance(90 * DAY);
    expect(await viewer.api("/downloads/fernwick?from=2024-01-01&to=2024-12-31")).toEqual(first);
    await viewer.settle();
    expect(viewer.up.downloads.requests).toEqual([]);
  });

  it("answers from the store when a new day is counted, and fetches just that day behind the answer", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    const lastDay = async () => (await viewer.api("/downloads/fernwick")).points.at(-1).end;
    await lastDay();
    viewer.up.downloads.clearRequests();
    viewer.clock.advance(DAY);
    expect(await lastDay()).toBe("2026-06-16");
    await viewer.settle();
    expect(await lastDay()).toBe("2026-06-17");
    expect(rangesAsked(viewer)).toEqual(["2026-06-17:2026-06-17/fernwick"]);
  });

  it("waits for the new days after weeks without a visit, and when they are asked for by date", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    await viewer.api("/downloads/fernwick");
    viewer.clock.advance(20 * DAY);
    expect((await viewer.api("/downloads/fernwick")).points.at(-1).end).toBe("2026-07-06");
    viewer.clock.advance(DAY);
    expect((await viewer.api("/downloads/fernwick?from=2026-07-01&to=2026-07-07")).total).toBe(70);
  });

  it("gives every day of a range longer than the service answers at once", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    const answer = await viewer.api("/downloads/fernwick?from=2022-01-01&to=2024-12-31");
    expect(answer.total).toBe(10_960);
    expect(counts(answer)).toEqual(Array(1096).fill(10));
    expect(new Set(answer.points.map(({ start }) => start)).size).toBe(1096);
    expect([answer.points[0].start, answer.points.at(-1).end]).toEqual(["2022-01-01", "2024-12-31"]);
  });

  it("neither shows nor keeps a reply whose dates the service moved", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    const undo = viewer.up.downloads.override(/fernwick/, {
      json: { start: "2024-01-03", end: "2024-01-03", downloads: [{ day: "2024-01-03", downloads: 10 }] },
    });
    const path = "/downloads/fernwick?from=2024-01-01&to=2024-01-03";
    expect((await viewer.api(path)).status).toBe(503);
    undo();
    expect((await viewer.api(path)).total).toBe(30);
  });

  it("keeps the chunks that arrived before one failed", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    viewer.up.downloads.fail(500, { match: /2022-01-01:.*fernwick/, times: 1 });
    const path = "/downloads/fernwick?from=2022-01-01&to=2024-12-31";
    expect((await viewer.api(path)).status).toBe(503);
    viewer.up.downloads.clearRequests();
    expect((await viewer.api(path)).total).toBe(10_960);
    expect(rangesAsked(viewer)).toHaveLength(1);
  });
});

describe("zeros", () => {
  it("asks again for a recent zero, and shows what npm filled in", async () => {
    const viewer = await startViewer({ packages: [fernwick((day) => (day === "2026-06-10" ? 0 : 10))] });
    const path = "/downloads/fernwick?from=2026-06-09&to=2026-06-11";
    expect(counts(await viewer.api(path))).toEqual([10, 0, 10]);
    viewer.up.add(fernwick());
    viewer.clock.advance(7 * HOUR);
    await viewer.api(path);
    await viewer.settle();
    expect(counts(await viewer.api(path))).toEqual([10, 10, 10]);
    expect(rangesAsked(viewer).at(-1)).toBe("2026-06-10:2026-06-10/fernwick");
  });

  it("does not ask at every visit when a range holds only some of the recent zeros", async () => {
    const viewer = await startViewer({ packages: [fernwick(0)] });
    await viewer.api("/downloads/fernwick");
    viewer.clock.advance(7 * HOUR);
    viewer.up.downloads.clearRequests();
    for (const by of ["day", "week", "month"]) {
      await viewer.api(`/downloads/fernwick?from=2026-06-09&to=2026-06-11&by=${by}`);
      await viewer.settle();
    }
    expect(rangesAsked(viewer)).toHaveLength(1);
  });

  it("makes a registry-wide outage null, marks it, leaves it out of growth and keeps npm's total", async () => {
    const viewer = await startViewer({ packages: [fernwick(100)] });
    viewer.up.downloads.outage("2026-06-08", "2026-06-09", "2019-03-03");
    const answer = await viewer.api("/downloads/fernwick?from=2026-06-07&to=2026-06-10");
    expect(answer).toMatchObject({ total: 200, missingDays: 2 });
    expect(counts(answer)).toEqual([100, null, null, 100]);
    expect(counts(await viewer.api("/downloads/fernwick?from=2019-03-02&to=2019-03-03"))).toEqual([
      100,
      null,
    ]);
    expect(await viewer.api("/packages/fernwick")).toMatchObject({ growth: 0, downloads: { month: 2800 } });

    const page = await settledPage(viewer, "/compare?packages=fernwick&range=1m");
    expect(chartRows(page)).toContainEqual([expect.stringContaining("8 Jun"), "no data"]);
    expect(page.text).toContain("on 2 days of this range");
  });

  it("fills an outage in once npm has", async () => {
    const viewer = await startViewer({ packages: [fernwick(100)] });
    viewer.up.downloads.outage("2026-02-03");
    const path = "/downloads/fernwick?from=2026-02-02&to=2026-02-04";
    expect(counts(await viewer.api(path))).toEqual([100, null, 100]);
    viewer.up.downloads.refill("2026-02-03");
    viewer.clock.advance(2 * HOUR);
    await viewer.api(path);
    await viewer.settle();
    expect(await viewer.api(path)).toMatchObject({ total: 300, missingDays: 0 });
  });

  it("ends on the last day that npm has counted, and keeps a package's own zeros", async () => {
    const days = (list) =>
      Object.fromEntries(list.map((count, index) => [addDays("2026-03-04", index), count]));
    const viewer = await startViewer({
      now: "2026-03-12T01:00:00Z",
      packages: [
        fernwick(days([100, 100, 100, 0, 40, 100, 100])),
        aPackage("mosskit").daily(days([3, 0, 1])),
      ],
    });
    viewer.up.downloads.lastCountedDay = "2026-03-10";
    for (const [name, week, series] of [
      ["fernwick", 540, [100, 100, 100, 0, 40, 100, 100]],
      ["mosskit", 4, [3, 0, 1, 0, 0, 0, 0]],
    ]) {
      expect(counts(await viewer.api(`/downloads/${name}?from=2026-03-04&to=2026-03-12`))).toEqual(series);
      expect((await viewer.api(`/packages/${name}`)).downloads).toMatchObject({
        week,
        through: "2026-03-10",
      });
    }
  });

  it("leaves off a day that the service names as its last but has not processed", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    viewer.up.downloads.outage("2026-06-16");
    expect((await viewer.api("/packages/fernwick")).downloads).toEqual({
      week: 70,
      month: 300,
      through: "2026-06-15",
    });
  });
});

describe("packages and ranges without counts", () => {
  it("gives null for a package not counted yet, asks about it once, and counts it later", async () => {
    const viewer = await startViewer({ packages: [aPackage("newsprout")] });
    expect(await viewer.api("/downloads/newsprout?range=all")).toMatchObject({ total: null, points: [] });
    expect((await viewer.api("/packages/newsprout")).downloads).toBeNull();
    expect(rangesAsked(viewer)).toHaveLength(1);
    viewer.up.add(aPackage("newsprout").daily(2));
    viewer.clock.advance(7 * HOUR);
    await viewer.api("/packages/newsprout");
    await viewer.settle();
    expect((await viewer.api("/packages/newsprout")).downloads.week).toBe(14);
  });

  it.each([
    "from=2030-01-01&to=2030-02-01",
    "from=2010-01-01&to=2011-01-01",
    "to=0001-01-01",
    "from=9999-12-31",
  ])("has no points for %s, and still knows an unknown name", async (query) => {
    const viewer = await startViewer({ packages: [fernwick()] });
    expect(await viewer.api(`/downloads/fernwick?${query}`)).toMatchObject({
      total: null,
      cause: "No day in this range has been counted.",
      points: [],
    });
    expect((await viewer.api(`/downloads/nonesuch?${query}`)).status).toBe(404);
    for (const path of [
      "/compare?packages=fernwick&scale=share",
      "/pkg:fernwick?tab=downloads",
      "/chart.svg?packages=fernwick",
    ]) {
      const { status, html } = await viewer.page(`${path}&${query}`);
      expect([path, status]).toEqual([path, 200]);
      expect(html).not.toMatch(/NaN|undefined|Infinity/);
    }
  });

  it.each(["down", "html", 500])("answers 503 when the service is %s, and stores nothing", async (fault) => {
    const viewer = await startViewer({ packages: [fernwick()] });
    viewer.up.downloads.fail(fault);
    expect((await viewer.api("/downloads/fernwick")).status).toBe(503);
    viewer.up.downloads.clearFaults();
    await expect
      .poll(async () => (await viewer.api("/downloads/fernwick")).total, { timeout: 20_000, interval: 300 })
      .toBe(3640);
  });
});

describe("bulk requests", () => {
  const many = (count) => Array.from({ length: count }, (_, index) => `fern-${index}`);
  const compare = async (viewer, names, query = "") =>
    (await viewer.api(`/compare?packages=${names}&by=year${query}`)).lines.map(({ total }) => total);

  it("asks for unscoped names together, a year at a time, and for scoped ones alone", async () => {
    const names = [...many(3), "@reed/core"];
    const viewer = await startViewer({ packages: names.map((name) => aPackage(name).daily(1)) });
    expect(await compare(viewer, names, "&range=2y")).toEqual([728, 728, 728, 728]);
    expect(viewer.up.downloads.requests.filter(({ status }) => status !== 200)).toEqual([]);
    expect(
      rangesAsked(viewer)
        .map((range) => range.slice(22))
        .sort(),
    ).toEqual(["@reed/core", "@reed/core", "fern-0,fern-1,fern-2", "fern-0,fern-1,fern-2"]);
  });

  it.each([
    ["a combination of names", ({ downloads }) => downloads.forbidBatch("fern-1", "fern-2")],
    ["a long address", ({ downloads }) => Object.assign(downloads, { maxUrlLength: 60 })],
  ])("splits a batch that is refused for %s", async (_, refuse) => {
    const viewer = await startViewer({ packages: many(7).map((name) => aPackage(name).daily(1)) });
    refuse(viewer.up);
    expect(await compare(viewer, many(7))).toEqual(Array(7).fill(364));
  });

  it("loses only the name that the service always refuses", async () => {
    const viewer = await startViewer({ packages: many(4).map((name) => aPackage(name).daily(1)) });
    viewer.up.downloads.fail(403, { match: /fern-2/ });
    expect(await compare(viewer, many(4))).toEqual([364, 364, null, 364]);
  });
});
