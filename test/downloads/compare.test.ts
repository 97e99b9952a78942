import { parse } from "csv-parse/sync";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { addDays } from "../../src/model/day.ts";
import { formatCompact } from "../../src/model/text/format.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { chartLines, chartRows, DAY, rowsOf, settledPage } from "./reading.ts";

const from = (start, list) => Object.fromEntries(list.map((count, index) => [addDays(start, index), count]));
const pair = () => [aPackage("fernwick").daily(100), aPackage("mosskit").daily(10)];
const facts = ({ document }) => rowsOf(document.querySelector("#facts table"));

describe("days and buckets", () => {
  it.each([
    ["UTC", "2026-06-01", [11, 22, 33], "1 Jun 2026"],
    ["America/Los_Angeles", "2026-06-01", [11, 22, 33], "1 Jun 2026"],
    ["Pacific/Auckland", "2026-06-01", [11, 22, 33], "1 Jun 2026"],
    ["America/Los_Angeles", "2025-10-31", [50, 10, 12, 60, 70], "31 Oct 2025"],
    ["Europe/Berlin", "2026-03-27", [50, 10, 12, 60, 70], "27 Mar 2026"],
  ])("keeps each count on its day in %s from %s", async (zone, start, list, firstLabel) => {
    vi.stubEnv("TZ", zone);
    onTestFinished(() => vi.unstubAllEnvs());
    expect(new Date("2026-06-01").getTimezoneOffset() === 0).toBe(zone === "UTC");
    const viewer = await startViewer({ packages: [aPackage("fernwick").daily(from(start, list))] });
    const query = `from=${start}&to=${addDays(start, list.length - 1)}`;
    const { points } = await viewer.api(`/downloads/fernwick?${query}`);
    expect(Object.fromEntries(points.map((point) => [point.start, point.downloads]))).toEqual(
      from(start, list),
    );
    const rows = chartRows(await settledPage(viewer, `/compare?packages=fernwick&${query}`));
    expect(rows.map(([, count]) => Number(count))).toEqual(list);
    expect(rows[0][0]).toContain(firstLabel);
  });

  it("counts weeks back from the last day, so that the last equals the weekly figure", async () => {
    const daily = from(
      "2026-03-02",
      Array.from({ length: 17 }, (_, index) => 100 + index),
    );
    const viewer = await startViewer({
      now: "2026-03-19T09:00:00Z",
      packages: [aPackage("fernwick").daily(daily)],
    });
    expect((await viewer.api("/downloads/fernwick?from=2026-03-02&by=week")).points).toMatchObject([
      { start: "2026-03-02", end: "2026-03-04", downloads: 303, partial: true },
      { start: "2026-03-05", end: "2026-03-11", downloads: 742, partial: false },
      { start: "2026-03-12", end: "2026-03-18", downloads: 791, partial: false },
    ]);
    expect((await viewer.api("/packages/fernwick")).downloads.week).toBe(791);
  });

  it("abbreviates a count that rounds up into the next unit", () => {
    expect([0, 999, 1000, 999_949, 999_950, 999_999, 999_950_000].map(formatCompact)).toEqual([
      "0",
      "999",
      "1K",
      "999.9K",
      "1M",
      "1M",
      "1B",
    ]);
  });

  it("flags a spike and a release without smoothing, and gives growth against the period before", async () => {
    const daily = (day) => (day === "2026-06-03" ? 9000 : day >= "2026-06-01" ? 200 : 100);
    const viewer = await startViewer({
      packages: [aPackage("fernwick").version("1.0.0").version("2.0.0").published("2026-06-05").daily(daily)],
    });
    expect((await viewer.api("/downloads/fernwick?range=1m")).spikes).toEqual(["2026-06-03"]);
    const rows = chartRows(
      await settledPage(viewer, "/pkg:fernwick?tab=downloads&from=2026-06-01&to=2026-06-07"),
    );
    expect([rows[2].slice(1), rows[4].slice(1)]).toEqual([
      ["9,000 (spike)", ""],
      ["200", "2.0.0"],
    ]);
    const { text } = await settledPage(viewer, "/pkg:fernwick?tab=downloads&from=2026-06-01&to=2026-06-02");
    expect(text).toMatch(/period before ?\+100%/);
  });

  it("starts the whole history at the first download", async () => {
    const viewer = await startViewer({
      packages: [aPackage("fernwick").daily((day) => Number(day >= "2025-02-03"))],
    });
    expect(await viewer.api("/compare?packages=fernwick&range=all")).toMatchObject({
      from: "2025-02-03",
      to: "2026-06-16",
    });
  });
});

it.each([
  ["linear", ["100", "10"], ["200", "20"]],
  ["log", ["100", "10"], ["200", "20"]],
  ["indexed", ["100", "100"], ["200", "200"]],
  ["share", ["10%", "1%"], ["5%", "0.5%"]],
])("reads on the %s scale", async (scale, first, second) => {
  const viewer = await startViewer({
    packages: [
      aPackage("fernwick").daily(from("2020-01-01", [100, 200])),
      aPackage("mosskit").daily(from("2020-01-01", [10, 20])),
    ],
  });
  viewer.up.downloads.wholeRegistry = (day) => (day === "2020-01-02" ? 4000 : 1000);
  const page = await settledPage(
    viewer,
    `/compare?packages=fernwick,mosskit&from=2020-01-01&to=2020-01-02&scale=${scale}`,
  );
  expect(chartRows(page).map((row) => row.slice(1).map((cell) => cell.split(" ")[0]))).toEqual([
    first,
    second,
  ]);
});

describe("lines", () => {
  it.each([
    [["mosskit", "fern.js"]],
    [["mosskit", "fern.json"]],
    [["@quillmoor/core", "@tarnloom/bark"]],
    [["oak-vs-elm", "vs"]],
  ])("loads the address that adding %j leads to", async (names) => {
    const viewer = await startViewer({ packages: names.map((name) => aPackage(name).daily(5)) });
    let path = "/compare?by=month&scale=log";
    for (const name of names) path = (await viewer.page(`${path}&add=${encodeURIComponent(name)}`)).url;
    const response = await viewer.fetch(path, { headers: { accept: "text/html" } });
    expect([response.status, response.headers.get("content-type")]).toEqual([
      200,
      expect.stringContaining("text/html"),
    ]);
    const page = await settledPage(viewer, path);
    expect(chartLines(page)).toEqual(names);
    expect(page.text).toContain("Downloads per month, log scale");
  });

  it("sums a renamed package, with the facts of its newer name", async () => {
    const viewer = await startViewer({
      packages: [
        aPackage("oldreed").daily(3),
        aPackage("@reed/core").version("4.0.0").published("2025-01-01").daily(4),
      ],
    });
    for (const plus of ["+", "%2B"]) {
      expect((await viewer.api(`/compare?packages=oldreed${plus}@reed/core&range=1m`)).lines).toMatchObject([
        { label: "oldreed+@reed/core", total: 210, downloads: { week: 49 }, package: { version: "4.0.0" } },
      ]);
    }
  });

  it("lists each package's facts, and lets no unknown name spoil them", async () => {
    const fernwick = aPackage("fernwick")
      .version("1.0.0", {
        license: "ISC",
        types: "index.d.ts",
        dependencies: { a: "1", b: "1" },
        dist: { unpackedSize: 2500 },
      })
      .repo("ovarnak/fernwick", { stars: 1234 })
      .advisory("*")
      .daily(100);
    const viewer = await startViewer({ packages: [fernwick] });
    const page = await settledPage(viewer, "/compare?packages=nonesuch,fernwick&range=1m");
    expect(chartLines(page)).toEqual(["fernwick"]);
    const [unknown, known] = facts(page);
    expect(known.join("|")).toMatch(
      /^fernwick\|3,000\|700\|0%\|6 years ago\|6 years ago\|2.5 kB\|2\|.*\|ISC\|1,234\|1/,
    );
    expect(unknown.at(-1)).toBe("The registry has no package named nonesuch.");
    expect(page.text).not.toContain("A new package takes");
  });

  it("tells a name that the registry lacks from a package that is too new, wherever it is asked for", async () => {
    const viewer = await startViewer({ packages: [...pair(), aPackage("newsprout")] });
    for (const path of [
      "/compare?packages=",
      "/compare?packages=fernwick,",
      "/compare?packages=fernwick%2B",
      "/compare?format=csv&packages=",
      "/chart.svg?packages=",
      "/api/v1/compare?packages=",
    ]) {
      expect((await settledPage(viewer, `${path}nonesuch`)).html, path).toContain(
        "no package named nonesuch",
      );
      expect((await settledPage(viewer, `${path}newsprout`)).html, path).toContain("A new package takes");
    }
  });

  it("ends every line and sum on the same day when one cannot be brought up to date", async () => {
    const viewer = await startViewer({ packages: pair() });
    await viewer.api("/compare?packages=fernwick,mosskit");
    viewer.clock.advance(2 * DAY);
    await viewer.api("/downloads/fernwick?to=2026-06-18");
    viewer.up.downloads.fail(500, { match: /mosskit/ });
    const { to, lines } = await viewer.api("/compare?packages=fernwick,mosskit,fernwick+mosskit&range=1m");
    expect(to).toBe("2026-06-16");
    expect(lines.map(({ points }) => [...new Set(points.map(({ downloads }) => downloads))])).toEqual([
      [100],
      [10],
      [110],
    ]);
    expect(lines[2].downloads).toMatchObject({ week: 770, through: "2026-06-16" });

    viewer.clock.advance(30 * DAY);
    await viewer.api("/downloads/fernwick");
    expect(await viewer.api("/compare?packages=fernwick,mosskit&range=1m")).toMatchObject({
      to: "2026-07-18",
      lines: [{ total: 3000 }, { total: null, cause: expect.stringContaining("only through 16 Jun 2026") }],
    });
  });

  it("draws stored lines while the service hangs", async () => {
    const viewer = await startViewer({ packages: pair() });
    await viewer.api("/compare?packages=fernwick,mosskit");
    viewer.clock.advance(DAY);
    viewer.up.downloads.fail("hang");
    expect(chartLines(await viewer.page("/compare?packages=fernwick,mosskit"))).toEqual([
      "fernwick",
      "mosskit",
    ]);
  });
});

describe("exports", () => {
  it("gives the page's own range as CSV and JSON, with outages empty", async () => {
    const viewer = await startViewer({ packages: pair() });
    viewer.up.downloads.outage("2026-05-02");
    const { document } = await settledPage(
      viewer,
      "/compare?packages=fernwick,nonesuch,mosskit&from=2026-05-01&to=2026-05-02",
    );
    const follow = (label) =>
      viewer.fetch(
        [...document.querySelectorAll("a")]
          .find((link) => link.textContent.includes(label))
          .getAttribute("href"),
      );
    const csv = await follow("CSV");
    expect(csv.headers.get("content-type")).toContain("text/csv");
    expect(parse(await csv.text())).toEqual([
      ["start", "end", "fernwick", "nonesuch", "mosskit", "partial", "missing_days"],
      ["2026-05-01", "2026-05-01", "100", "", "10", "false", "0"],
      ["2026-05-02", "2026-05-02", "", "", "", "false", "1"],
    ]);
    expect((await (await follow("JSON")).json()).lines.map(({ total }) => total)).toEqual([100, null, 10]);
  });

  it("draws an image that stands alone, light and dark", async () => {
    const viewer = await startViewer({ packages: pair() });
    const images = [];
    for (const theme of ["light", "dark", "auto"]) {
      const response = await viewer.fetch(`/chart.svg?packages=fernwick,mosskit,nonesuch&theme=${theme}`);
      expect(response.headers.get("content-type")).toContain("image/svg+xml");
      images.push(await response.text());
    }
    expect(new Set(images).size).toBe(3);
    expect(images[2]).toContain("prefers-color-scheme");
    for (const image of images) {
      expect(image).toMatch(/^<svg[^>]*xmlns.*fernwick.*mosskit/s);
      expect(image).not.toMatch(/<script|href=/);
    }
  });

  it("refuses an export that would be empty", async () => {
    const viewer = await startViewer({ packages: [...pair(), aPackage("@reed/core").daily(1)] });
    viewer.up.downloads.fail(500, { match: /reed/ });
    for (const [packages, status] of [
      ["", 400],
      ["nonesuch", 404],
      ["nonesuch,@reed/core", 503],
    ]) {
      for (const path of ["/chart.svg?", "/compare?format=csv&"])
        expect((await viewer.fetch(`${path}packages=${packages}`)).status).toBe(status);
    }
  });
});

it("answers bad input with a 400 that names it, and asks nobody for an export", async () => {
  const viewer = await startViewer({ packages: pair() });
  for (const [query, named] of [
    ["packages=fernwick&from=2026-02-02&to=2026-02-01", /reversed.*2026-02-02.*2026-02-01/],
    ["packages=fernwick&from=2026-02-30", /from is .*2026-02-30/],
    ["packages=fernwick&to=yesterday", /to is .*yesterday/],
    ["packages=a,b,c,d,e,f,g,h,i,j,kelp", /kelp is the eleventh/],
    ["packages=a+b+c+d+e+f", /at most 5/],
    ["packages=fernwick&by=hour", /\bby\b.*week/],
    ["packages=fernwick&scale=cubic", /scale.*indexed/],
    ["packages=../etc", /\.\.\/etc/],
  ]) {
    for (const path of ["/compare?format=csv&", "/chart.svg?", "/api/v1/compare?"]) {
      const response = await viewer.fetch(path + query);
      expect([path + query, response.status]).toEqual([path + query, 400]);
      expect(await response.text()).toMatch(named);
    }
  }
  expect((await viewer.api("/downloads/fernwick?from=2025-02-29")).status).toBe(400);
  expect(viewer.up.downloads.requests).toEqual([]);
});
