import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { describeInChromium } from "../support/machine.ts";
import { startViewer } from "../support/viewer.ts";
import { mainText, PATIENTLY, withChromium } from "./browser.ts";

const FILLER = "Fronds.\n\n".repeat(80);
const README = `${FILLER}## Ranges\n\n${FILLER}## Facts\n\n![Build status](https://127.0.0.1:1/a.svg)\n\n${FILLER}`;

/** Holds the service's replies until the function given back is called. */
function hold(service, match) {
  let release = () => {};
  const opened = new Promise<undefined>((resolve) => {
    release = () => resolve(undefined);
  });
  service.override(match, () => opened);
  return release;
}

const isOnScreen = (page, selector) =>
  page.evaluate((wanted) => {
    const top = document.querySelector(wanted)?.getBoundingClientRect().top;
    return top >= 0 && top < innerHeight;
  }, selector);

describeInChromium("what arrives late", () => {
  const open = withChromium();
  const start = () =>
    startViewer({
      packages: [aPackage("fernwick").readme(README).file("long.js", "a();\n".repeat(900)).daily(300)],
    });

  it("brings the chart's controls with it, and leaves typed text and open sections alone", async () => {
    const viewer = await start();
    const release = hold(viewer.up.downloads, /./);
    const page = await open(viewer, "/compare?packages=fernwick");
    await page.click(".embeds summary");
    await page.fill("[name=add]", "moss");
    release();
    await expect.poll(() => page.inputValue("[name=to]"), PATIENTLY).toBe("2026-06-16");
    expect(await page.locator("[aria-label='Bucket size'] [aria-current]").allTextContents()).toEqual([
      "week",
    ]);
    expect([await page.inputValue(":focus"), await page.locator(".embeds[open]").count()]).toEqual([
      "moss",
      1,
    ]);
  });

  it("keeps the chosen suggestion on a small screen", async () => {
    const names = Array.from({ length: 8 }, (_, index) => `fern-${index}`);
    const viewer = await startViewer({ packages: names.map((name) => aPackage(name).description("Fronds")) });
    await Promise.all(names.map((name) => viewer.api(`/versions/${name}`)));
    const page = await open(viewer, "/about", { viewport: { width: 360, height: 300 } });
    await page.fill("#q", "fern");
    await page.waitForSelector("[role=option]");
    await page.keyboard.press("ArrowUp");
    expect(await isOnScreen(page, "[role=option]:last-child[aria-selected=true]")).toBe(true);
  });

  it("goes to the anchor in the address", async () => {
    const viewer = await start();
    const release = hold(viewer.up.registry, /\.tgz$/);
    const [file, readme] = await Promise.all([
      open(viewer, "/pkg:fernwick?tab=files&file=long.js#L500"),
      open(viewer, "/pkg:fernwick#facts"),
    ]);
    release();
    await expect.poll(() => isOnScreen(file, "#L500:target"), PATIENTLY).toBe(true);
    await expect.poll(() => isOnScreen(readme, "#user-content-facts"), PATIENTLY).toBe(true);
    await expect
      .poll(() => readme.locator(".no-image").allTextContents(), PATIENTLY)
      .toEqual(["Build status"]);
    const plain = await open(viewer, "/pkg:fernwick#ranges", { javaScriptEnabled: false });
    expect([await mainText(plain), await isOnScreen(plain, "#user-content-ranges")]).toEqual([
      expect.stringContaining("Ranges"),
      true,
    ]);
  });
});
