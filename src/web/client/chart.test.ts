import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { buildSync, transformSync } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { chromiumPath, launchChromium } from "../../../test/support/chromium.ts";
import { renderChart } from "../../charts/page-chart.ts";
import { addDays } from "../../model/day.ts";
import { toBuckets } from "../../model/downloads/buckets.ts";

const script = buildSync({
  stdin: {
    contents: 'import { enhanceCharts } from "./chart.ts"; enhanceCharts();',
    resolveDir: import.meta.dirname,
  },
  bundle: true,
  minify: true,
  write: false,
}).outputFiles[0].text;
const styles = readFileSync(new URL("../styles/chart.css", import.meta.url), "utf8");
const THEME = `:root { color-scheme: light dark; --bg: light-dark(#fff, #0f1217); --surface: light-dark(#f6f7f9, #181c24);
  --muted: light-dark(#59626f, #9aa4b2); --border: light-dark(#dde1e7, #2a303b) }
  body { margin: 16px; background: var(--bg); font-family: system-ui }
  .visually-hidden { position: absolute; width: 1px; height: 1px; overflow: hidden }`;

const chartOf = (lines, { start = "2026-06-01", by = "day", ...rest } = {}) =>
  renderChart({
    title: "Downloads",
    lines: lines.map((counts, index) => ({
      label: `line-${index}`,
      buckets: toBuckets({ start, counts }, by),
    })),
    by,
    scale: "linear",
    ...rest,
  });
const rising = (days, factor = 1) =>
  Array.from({ length: days }, (_, day) => (day % 50 === 9 ? null : day * factor));
const releases = Array.from({ length: 80 }, (_, n) => ({
  day: addDays("2026-06-01", n * 5),
  version: `10.${n}.0`,
}));
const BUSY = [
  chartOf([rising(400, 300)], { by: "week", releases }),
  chartOf([rising(30)], { releases, start: "2026-05-01" }),
  chartOf(
    Array.from({ length: 10 }, (_, line) => rising(3650, 5 ** line)),
    { by: "month", scale: "log" },
  ),
  chartOf([]),
].join("");

it("keeps its script under 2 KB and its styles under 1.3 KB, gzipped", () => {
  expect(gzipSync(script).length).toBeLessThan(2000);
  expect(gzipSync(transformSync(styles, { loader: "css", minify: true }).code).length).toBeLessThan(1300);
});

describe.skipIf(!chromiumPath)("a chart in a browser", () => {
  const files = {
    "/": [
      "text/html",
      '<!doctype html><html lang="en"><title>Charts</title><link rel="stylesheet" href="/css"><script src="/js"></script><main><h1>Charts</h1><div></div></main>',
    ],
    "/js": ["text/javascript", script],
    "/css": ["text/css", THEME + styles],
  };
  const server = createServer((request, response) => {
    const [type, body] = files[request.url] ?? ["text/plain", ""];
    response.writeHead(200, {
      "content-type": `${type}; charset=utf-8`,
      "content-security-policy": "default-src 'self'",
    });
    response.end(body);
  });
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    browser = await launchChromium();
  });
  afterEach(() => page.close());
  afterAll(async () => {
    await browser.close();
    server.close();
  });

  /** The charts arrive after the script has run, as when a part of a page is swapped. */
  async function open(html, options = {}) {
    page = await browser.newPage(options);
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await page.locator("main div").evaluate((div, html) => div.insertAdjacentHTML("beforeend", html), html);
  }
  const tips = async () =>
    (await page.locator(".chart-tip").allInnerTexts()).map((text) => text.replace(/\s+/g, " "));
  async function press(key) {
    await page.keyboard.press(key);
    return (await tips())[0];
  }

  it.each([
    ["UTC", "2026-06-01", ["1 Jun", "2 Jun", "3 Jun"]],
    ["Pacific/Auckland", "2026-06-01", ["1 Jun", "2 Jun", "3 Jun"]],
    ["America/Los_Angeles", "2026-10-31", ["31 Oct", "1 Nov", "2 Nov"]],
    ["Europe/Berlin", "2026-03-28", ["28 Mar", "29 Mar", "30 Mar"]],
  ])("walks the same days by keyboard in %s", async (timezoneId, start, days) => {
    await open(chartOf([[11, 22, 33]], { start }), { timezoneId });
    const [first, second, third] = days.map((day, index) => `${day} 2026 line-0 ${11 * (index + 1)}`);
    expect(await page.locator(".chart-wide text").allTextContents()).toEqual(days);
    expect(await press("Tab")).toBe(third);
    expect(await page.getByRole("status").count()).toBe(1);
    expect(await press("Home")).toBe(first);
    expect(await press("ArrowLeft")).toBe(first);
    expect(await press("ArrowRight")).toBe(second);
    expect(await press("Escape")).toBeUndefined();
    expect(await press("End")).toBe(third);
    expect(await press("Tab")).toBeUndefined();
  });

  it("follows the mouse, highest line first, and fades the lines that the legend does not point at", async () => {
    await open(
      chartOf(
        [
          [1, 2, 3],
          [4, 5000, 6],
          [7, null, 9],
        ],
        { releases: [{ day: "2026-06-02", version: "<i>2" }] },
      ),
    );
    await page.locator(".chart-plot").hover();
    expect(await tips()).toEqual(["2 Jun 2026 line-1 5,000 line-0 2 line-2 no data Released <i>2"]);
    expect(await page.locator(".chart-cursor i").count()).toBe(2);
    await page.locator(".chart-legend li").first().hover();
    expect(await tips()).toEqual([]);
    expect(await page.locator(".chart-lines .chart-faded").count()).toBe(2);
    await page.locator("h1").hover();
    expect(await page.locator(".chart-faded").count()).toBe(0);
  });

  it("stays after a tap, inside a narrow screen, until a tap elsewhere", async () => {
    await open(chartOf([Array(15).fill(1)], { by: "week" }), {
      hasTouch: true,
      viewport: { width: 320, height: 700 },
    });
    await page.locator(".chart-plot").tap({ position: { x: 40, y: 40 } });
    expect(await tips()).toEqual(["1 Jun 2026 line-0 1 only 1 day, about 7 in full"]);
    const { x, width } = await page.locator(".chart-tip").boundingBox();
    expect([x >= 0, x + width <= 320]).toEqual([true, true]);
    await page.locator("h1").tap();
    expect(await tips()).toEqual([]);
  });

  it("reads the rows that follow the table", async () => {
    await open(chartOf([rising(2000)]));
    expect(await press("Tab")).toBe("21 Nov 2031 line-0 1,999");
  });

  it("keeps labels apart, on screen and unscaled at every width", async () => {
    await open(BUSY);
    for (const width of [320, 360, 551, 552, 891, 892, 1232]) {
      await page.setViewportSize({ width, height: 800 });
      const faults = await page.locator(".chart-plot text").evaluateAll((nodes) => {
        const boxes = nodes.map((node) => node.getBoundingClientRect()).filter((box) => box.width > 0);
        const touch = (a, b) =>
          a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        const isBad = (box) => box.left < 0 || box.right > innerWidth || box.height < 11 || box.height > 18;
        return {
          enough: boxes.length > 20,
          bad: boxes.filter((box) => isBad(box) || boxes.some((other) => touch(box, other))).length,
          scrolls: document.documentElement.scrollWidth > innerWidth,
        };
      });
      expect(faults, `${width} px`).toEqual({ enough: true, bad: 0, scrolls: false });
    }
  });

  it.each(["light", "dark"])("passes axe in %s, with a table and a tooltip open", async (colorScheme) => {
    await open(BUSY, { colorScheme, viewport: { width: 360, height: 800 } });
    await page.locator("summary").first().click();
    await page.locator(".chart-plot").first().hover();
    await page.evaluate(axe.source);
    expect(await page.evaluate("axe.run().then((result) => result.violations.map(({ id }) => id))")).toEqual(
      [],
    );
  });
});
