import { readFileSync } from "node:fs";
import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { addDays } from "../model/day.ts";
import { BUCKET_SIZES, toBuckets } from "../model/downloads/buckets.ts";
import { SCALES } from "../model/downloads/scales.ts";
import { MARGIN } from "./draw-plot.ts";
import { renderChart } from "./page-chart.ts";
import { PALETTE } from "./palette.ts";
import { plotOf } from "./plot.ts";
import { releaseLabels } from "./release-labels.ts";
import { renderSocialCard } from "./social-card.ts";
import { renderSparkline } from "./sparkline.ts";
import { renderChartImage } from "./standalone-chart.ts";
import { textWidth } from "./text.ts";
import { dateLabels, formatPeriod } from "./time-axis.ts";
import { linearAxis, logAxis } from "./value-axis.ts";

const START = "2026-06-01";
const WEEK = [1000, 1100, 1200, 1100, 900, 200, 150];
const steady = (days) => Array.from({ length: days }, (_, day) => WEEK[day % 7]);
const bucketsOf = (counts, by = "day", start = START) => toBuckets({ start, counts }, by);
const aChart = (lines, { by = "day", ...rest } = {}) => ({
  title: "Downloads",
  lines: lines.map((counts, index) => ({ label: `line-${index}`, buckets: bucketsOf(counts, by) })),
  by,
  scale: "linear",
  ...rest,
});
const pageOf = (chart) => parseHTML(renderChart(chart)).document;
const texts = (root, selector) => [...root.querySelectorAll(selector)].map((node) => node.textContent);
const cellsOf = (chart) => texts(pageOf(chart), "td");
const everyRendering = (chart) => [
  renderChart(chart),
  renderChartImage(chart, { theme: "light" }),
  renderSocialCard({
    title: chart.title,
    subtitle: chart.title,
    figures: [{ label: chart.title, value: chart.title }],
    chart,
  }),
];

describe("any chart", () => {
  const counts = fc.array(fc.option(fc.oneof(fc.nat(2), fc.nat(2e9))), { maxLength: 80, size: "max" });

  it("keeps its points inside the plot, and prints no broken number", () => {
    const options = fc.record({ by: fc.constantFrom(...BUCKET_SIZES), scale: fc.constantFrom(...SCALES) });
    fc.assert(
      fc.property(fc.array(counts, { maxLength: 4 }), counts, options, (lines, registry, { by, scale }) => {
        const chart = aChart(lines, { by, scale, registry: bucketsOf(registry, by) });
        expect(everyRendering(chart).join()).not.toMatch(/NaN|Infinity|undefined|null|\de[-+]\d+[%<]/);
        const plot = plotOf(chart);
        const points = plot?.lines.flat().filter(({ value }) => value !== null) ?? [];
        const places = points.flatMap(({ value, column }) => [column.x, plot.axis.y(value)]);
        expect(places.filter((place) => !(place >= -1e-9 && place <= 1 + 1e-9))).toEqual([]);
      }),
    );
  });

  it("keeps text as text", () => {
    const text = '"><b>&\u0000\ud800';
    const chart = aChart([[1, 2]], { title: text, releases: [{ day: START, version: text }] });
    chart.lines[0].label = text;
    for (const markup of everyRendering(chart)) {
      expect(markup).toContain("&quot;&gt;&lt;b&gt;&amp;");
      expect(markup).not.toMatch(/<b>|[\p{Cc}\p{Cs}]/u);
    }
  });

  it("has no style, script or id on a page", () => {
    const page = pageOf(
      aChart([
        [1, null, 3],
        [4, 5, 6],
      ]),
    );
    expect(page.querySelectorAll("style, script, [style], [id]")).toHaveLength(0);
  });
});

describe("marks", () => {
  it("breaks the line at an outage, shades it and says so", () => {
    const page = pageOf(aChart([[5, 6, null, 7, 8]]));
    expect(page.querySelector(".chart-lines [stroke]").getAttribute("d")).toMatch(
      /^M0 \d+L2500 \d+M7500 \d+L10000 \d+$/,
    );
    expect(page.querySelector("rect").getAttribute("x")).toBe("37.5%");
    expect(texts(page, ".chart-key li")).toEqual(["npm outage"]);
    expect(texts(page, "td")).toEqual(["5", "6", "no data", "7", "8"]);
  });

  it("draws incomplete weeks level with their neighbours, and lists their true counts", () => {
    const chart = aChart([steady(28).with(16, null).slice(6)], { by: "week" });
    expect(plotOf(chart).lines[0].map(({ value }) => value)).toEqual([5650, 5650, 5650, 5650]);
    expect(cellsOf(chart)).toEqual([
      "150 (only 1 day, about 5,650 in full)",
      "5,650",
      "4,450 (1 day missing, about 5,650 in full)",
      "5,650",
    ]);
    expect(texts(pageOf(chart), ".chart-key li")).toEqual(["Incomplete week, estimated"]);
  });

  it("flags a spike in the bucket that holds it", () => {
    const chart = aChart([Array(14).fill(1)], { by: "week" });
    chart.lines[0].spikes = ["2026-06-09", "2020-01-01", "2030-01-01"];
    expect(cellsOf(chart)).toEqual(["7", "7 (spike on 9 Jun 2026)"]);
  });

  it("has no key when there is nothing to explain", () => {
    const releases = [{ day: "2020-01-01", version: "1.0.0" }];
    expect(pageOf(aChart([[1, 2]], { releases })).querySelector(".chart-key")).toBeNull();
  });

  it("keeps majors when releases are crowded, and all when they are few", () => {
    const crowded = Array.from({ length: 100 }, (_, n) => ({
      x: n / 100,
      version: `${Math.floor(n / 50) + 1}.${n % 50}.0`,
    }));
    expect(releaseLabels(crowded, 11).map(({ text }) => text)).toEqual(["2.0.0", "1.0.0"]);
    expect(
      releaseLabels(crowded, 60)
        .map(({ text }) => text)
        .slice(0, 2),
    ).toEqual(["2.0.0", "1.0.0"]);
    const few = ["1.0.0", "1.0.1", "2.0.0-rc.1"].map((version, n) => ({ x: n / 2, version }));
    expect(releaseLabels(few, 60)).toHaveLength(3);
  });

  it("shows a lone point as a dot, and says why a chart is empty", () => {
    expect(renderChart(aChart([[5]]))).toMatch(/d="M5000 \d+h0"/);
    expect(renderChart(aChart([[null]]))).toContain("No download counts");
    expect(renderChart(aChart([[5]], { scale: "share" }))).toContain("registry’s counts are not available");
    expect(renderChart(aChart([[0]], { scale: "indexed" }))).toContain("nothing to index");
  });
});

describe("scales", () => {
  it("indexes each line to its first day with downloads", () => {
    expect(cellsOf(aChart([[0, 50, 75]], { scale: "indexed" }))).toEqual([
      "0 (0 downloads)",
      "100 (50 downloads)",
      "150 (75 downloads)",
    ]);
  });

  it.each([
    [1e3, "0.5%", "Share of all"],
    [1e6, "5", "per million"],
    [1e9, "5", "per billion"],
  ])("gives a share of %d in a readable unit", (whole, figure, measure) => {
    const chart = aChart([[5]], { scale: "share", registry: bucketsOf([whole]) });
    expect(cellsOf(chart)).toEqual([`${figure} (5 downloads)`]);
    expect(plotOf(chart).readings.measure).toContain(measure);
  });

  it("shows percentages as they are given", () => {
    expect(cellsOf(aChart([[12.345, 100]], { unit: "percent" }))).toEqual(["12.3%", "100%"]);
  });

  it("gives zero its own baseline on a log axis", () => {
    const axis = logAxis({ lowestPositive: 1, highest: 900, hasZero: true });
    expect(axis.ticks).toEqual([0, 1, 10, 100, 1000]);
    expect([axis.y(0), axis.y(1), axis.y(1000)]).toEqual([1, expect.closeTo(0.86), 0]);
  });

  it("starts a linear axis at zero, with two to seven ticks", () => {
    fc.assert(
      fc.property(fc.oneof(fc.nat(30), fc.nat(2e9)), (highest) => {
        const { ticks } = linearAxis(highest, true);
        return ticks[0] === 0 && ticks.length >= 2 && ticks.length <= 7;
      }),
    );
  });
});

describe("dates", () => {
  it("are always labelled, and labels never touch", () => {
    const days = fc.oneof(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 4500 }));
    const ems = fc.integer({ min: 17, max: 100 });
    fc.assert(
      fc.property(fc.nat(365), days, fc.constantFrom(...BUCKET_SIZES), ems, (offset, length, by, ems) => {
        const buckets = bucketsOf(Array(length).fill(1), by, addDays(START, offset));
        const labels = dateLabels(plotOf({ ...aChart([]), by, lines: [{ label: "a", buckets }] }).time, ems);
        expect(labels.length).toBeGreaterThan(0);
        labels.slice(1).forEach(({ x, text }, index) => {
          expect((x - labels[index].x) * ems).toBeGreaterThan(textWidth(text + labels[index].text, 1) / 2);
        });
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    ["2026-06-01", "2026-06-01", "1 Jun 2026"],
    ["2026-06-01", "2026-06-07", "1 – 7 Jun 2026"],
    ["2026-06-29", "2026-07-05", "29 Jun – 5 Jul 2026"],
    ["2025-06-29", "2026-06-05", "29 Jun 2025 – 5 Jun 2026"],
  ])("names %s to %s", (start, end, name) => {
    expect(formatPeriod(start, end)).toBe(name);
  });

  it("align a line that starts later", () => {
    const chart = aChart([Array(61).fill(1)], { by: "month" });
    chart.lines.push({ label: "late", buckets: bucketsOf([2, 2], "month", "2026-07-30") });
    expect(texts(pageOf(chart), "tbody th, td")).toEqual([
      "Jun 2026",
      "30",
      "–",
      "Jul 2026",
      "31",
      "4 (only 2 days, about 62 in full)",
    ]);
  });
});

it("keeps every row of a long series, in a bounded number of elements", () => {
  const page = pageOf(aChart([steady(4000), steady(4000)]));
  expect(page.querySelectorAll("*").length).toBeLessThan(4000);
  expect(texts(page, "tbody tr").length + texts(page, "pre")[0].split("\n").length - 1).toBe(4000);
});

it("themes an image without a style sheet, unless it follows the reader", () => {
  const image = (theme) => renderChartImage(aChart([[1, 2]]), { theme });
  expect(image("dark")).toContain(`color="${PALETTE.c0[1]}"`);
  expect(image("light") + image("dark")).not.toContain("<style");
  expect(image("auto")).toMatch(new RegExp(`prefers-color-scheme:dark.*chart-c0\\{color:${PALETTE.c0[1]}`));
});

it("leaves what its font cannot draw off a social card", () => {
  const card = (subtitle) => renderSocialCard({ title: "a", subtitle, figures: [], chart: null });
  expect(card("🌿 Ferns ✨")).toContain(">Ferns<");
  expect(card("一个很小的路由器 v2")).not.toContain("v2");
});

it("draws a sparkline from zero, with gaps", () => {
  expect(renderSparkline([10, 5, null, 0, 10])).toContain('d="M2,2L25,14M71,26L94,2"');
  expect(renderSparkline([null])).not.toContain("<path");
  expect(renderSparkline([0])).toContain("M48,26");
});

it("agrees with the style sheet on colours and margins", () => {
  const css = readFileSync(new URL("../web/styles/chart.css", import.meta.url), "utf8");
  for (const [name, [light, dark]] of Object.entries(PALETTE).filter(([name]) => /^c\d/.test(name))) {
    expect(css).toContain(`.chart-${name} {\n  color: light-dark(${light}, ${dark});`);
  }
  expect(css).toContain(`margin: ${Object.values(MARGIN).join("px ")}px;`);
});
