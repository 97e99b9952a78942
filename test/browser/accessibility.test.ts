import axe from "axe-core";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { addSampleWorld, SAMPLE } from "../sample/world.ts";
import { describeInChromium } from "../support/machine.ts";
import { startViewer } from "../support/viewer.ts";
import { withChromium } from "./browser.ts";

const { flagship, maintainer } = SAMPLE;

const FILLED = [
  ...[
    "versions",
    "dependencies&tree=on",
    "api",
    "api&symbol=Options",
    "dependents",
    "downloads",
    "files",
    "files&file=package.json",
    "changelog",
  ].map((tab) => `/pkg:${flagship}?tab=${tab}`),
  ...[flagship, SAMPLE.deprecated, SAMPLE.reasons.advisory, SAMPLE.uncounted, SAMPLE.installScript].map(
    (name) => `/pkg:${name}`,
  ),
  "/pkg:webweft?tab=size",
  "/pkg:trackthrush?tab=checks",
  "/diff/cachecurlew?from=3.5.0",
  "/projects/shop",
  "/projects",
  `/@${maintainer}`,
  `/@${maintainer}?view=table`,
  `/compare?packages=${SAMPLE.rivals},nothing-here`,
  "/search?q=router&license=MIT",
  "/popular",
  "/watchlist",
  `/watchlist/snooze?name=${flagship}&kind=advisory`,
  "/",
];

const EMPTY_OR_FAILED = [
  "/",
  "/about",
  "/api",
  "/trending",
  "/compare",
  "/watchlist",
  "/project",
  "/diff?name=not+valid",
  "/sign-in",
  "/search?q=nothing",
  "/pkg:nothing",
  "/pkg:not%20valid",
  "/pkg:down",
];

// One light and wide, one dark and narrow. 360 px is narrower than 1280 px at 200% zoom.
const LOOKS = [
  { colorScheme: "light", viewport: { width: 1280, height: 900 } },
  { colorScheme: "dark", viewport: { width: 360, height: 800 }, reducedMotion: "reduce" },
] as const;

async function faultsOn(page: Page): Promise<string[]> {
  await page.evaluate(
    `document.querySelectorAll("details:not(.chart *)").forEach((each) => { each.open = true })`,
  );
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run({ resultTypes: ["violations"], rules: { "target-size": { enabled: true } } })`,
  );
  const overflow = await page.evaluate<number>("document.documentElement.scrollWidth - innerWidth");
  const faults = violations.map(
    ({ id, nodes }) => `${id}: ${nodes[0]?.html.slice(0, 200)} ${nodes[0]?.failureSummary}`,
  );
  return [...faults, ...(overflow > 0 ? [`${overflow} px too wide`] : [])].map(
    (fault) => `${page.url()} ${fault}`,
  );
}

async function faultsOnAll(page: Page, paths: string[]): Promise<string[]> {
  const faults = [];
  for (const path of paths) {
    await page.goto(path);
    faults.push(...(await faultsOn(page)));
  }
  return faults;
}

describeInChromium("accessibility", () => {
  const open = withChromium();

  it.each(LOOKS)(
    "axe finds nothing on filled pages, which fit the window ($colorScheme)",
    { timeout: 300_000 },
    async (look) => {
      const viewer = await startViewer();
      addSampleWorld(viewer.up, viewer.clock.now());
      for (const subject of [`@${maintainer}`, flagship])
        await viewer.fetch(`/api/v1/watchlist/${subject}`, { method: "PUT" });
      await viewer.fetch("/api/v1/projects/shop", {
        method: "PUT",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ dependencies: { [SAMPLE.reasons.advisory]: "*" } }),
      });
      for (const path of FILLED) await viewer.page(path);
      await viewer.settle();
      const page = await open(viewer, "/project", look);
      await page.fill(
        "[name=text]",
        JSON.stringify({
          dependencies: { [SAMPLE.deprecated]: "*", [SAMPLE.reasons.advisory]: "*", gone: "1" },
        }),
      );
      await page.click("main button");
      await page.waitForSelector("main table");
      await page.fill("#q", "fern");
      await page.waitForSelector("[role=option]");
      await page.keyboard.press("ArrowDown");
      expect([...(await faultsOn(page)), ...(await faultsOnAll(page, FILLED))]).toEqual([]);
    },
  );

  it.each(LOOKS)(
    "axe finds nothing on empty and error pages ($colorScheme)",
    { timeout: 300_000 },
    async (look) => {
      const viewer = await startViewer({
        env: { PKGSTATS_ABOUT_TEXT: "Run by us.", PKGSTATS_SPONSOR_TEXT: "A sponsor" },
      });
      viewer.up.registry.fail(500, { match: "/down" });
      expect(await faultsOnAll(await open(viewer, "/healthz", look), EMPTY_OR_FAILED)).toEqual([]);
    },
  );

  it("skips to the content by keyboard", async () => {
    const page = await open(await startViewer(), "/compare");
    await page.keyboard.press("Tab");
    expect(await page.innerText(":focus")).toBe("Skip to the content");
    await page.keyboard.press("Enter");
    await page.keyboard.press("Tab");
    expect(await page.getAttribute(":focus", "name")).toBe("add");
  });

  it("keeps still for a reader who asks for reduced motion", async () => {
    const viewer = await startViewer();
    viewer.up.downloads.fail("hang");
    const moving = [];
    for (const reducedMotion of ["no-preference", "reduce"] as const) {
      const page = await open(viewer, "/compare?packages=fernwick", { reducedMotion });
      moving.push(await page.evaluate("document.getAnimations().length > 0"));
    }
    expect(moving).toEqual([true, false]);
  });
});
