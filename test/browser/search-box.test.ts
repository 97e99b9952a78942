import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { describeInChromium } from "../support/machine.ts";
import { startViewer } from "../support/viewer.ts";
import { focusedId, mainText, PATIENTLY, searchFor, withChromium } from "./browser.ts";

const packages = () => [
  aPackage("fernwick").description("A small router").readme("# Fronds").maintainer("ovarnak").daily(300),
  aPackage("fernwick-cli").description("<b>Routes</b> `<img src=x>` from a shell").daily(20),
  aPackage("fernleaf").description("Leaves").daily(10),
  aPackage("mosskit").description("Helpers").maintainer("ovarnak").daily(5),
  aPackage("@loom/cli").description("Weaves").daily(5),
];

async function aSiteThatKnowsThem() {
  const viewer = await startViewer({ packages: packages() });
  for (const { name } of packages()) await viewer.api(`/packages/${name}`);
  return viewer;
}

const options = (page) => page.locator("[role=option] strong").allInnerTexts();

describeInChromium("the search box", () => {
  const open = withChromium();

  it.each([true, false])(
    "takes free text, pkg:name and @account (JavaScript %s)",
    async (javaScriptEnabled) => {
      const page = await open(await startViewer({ packages: packages() }), "/about", { javaScriptEnabled });
      await searchFor(page, "router");
      await expect.poll(() => page.locator(".card-name a").allInnerTexts(), PATIENTLY).toContain("fernwick");
      await searchFor(page, "pkg:fernwick");
      await expect.poll(() => mainText(page), PATIENTLY).toContain("Fronds");
      await searchFor(page, "@OVarnak");
      await expect
        .poll(() => page.locator(".card-name a").allInnerTexts(), PATIENTLY)
        .toEqual(["fernwick", "mosskit"]);
      await searchFor(page, "@loom/cli");
      expect(new URL(page.url()).pathname).toBe("/pkg:@loom/cli");
    },
  );

  it("moves through suggestions with the arrows, and opens one with Enter", async () => {
    const page = await open(await aSiteThatKnowsThem(), "/about");
    await page.fill("#q", "fernw");
    await expect.poll(() => options(page), PATIENTLY).toEqual(["fernwick", "fernwick-cli"]);
    expect(await page.locator("#suggestions img").count()).toBe(0);
    expect(await page.getAttribute("#q", "aria-expanded")).toBe("true");
    await page.keyboard.press("ArrowUp");
    expect(await page.getAttribute("#q", "aria-activedescendant")).toBe("suggestion-1");
    await page.keyboard.press("Escape");
    expect(await page.isVisible("#suggestions")).toBe(false);
    expect(await page.inputValue("#q")).toBe("fernw");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.waitForURL("**/pkg:fernwick");
  });

  it("opens a suggestion on a click", async () => {
    const page = await open(await aSiteThatKnowsThem(), "/about");
    await page.fill("#q", "moss");
    await page.click("[role=option]");
    await page.waitForURL("**/pkg:mosskit");
    expect(await page.innerText("h1")).toBe("mosskit");
  });

  it("never lets a late reply replace the suggestions of what is now in the box", async () => {
    const page = await open(await aSiteThatKnowsThem(), "/about");
    // The held reply ignores cancellation, as one already on its way does.
    await page.evaluate(() => {
      const real = window.fetch;
      window.fetch = async (url) => {
        const reply = await real(url);
        if (String(url).endsWith("moss")) await new Promise((release) => Object.assign(window, { release }));
        return reply;
      };
    });
    await page.fill("#q", "moss");
    await expect.poll(() => page.evaluate("typeof release"), PATIENTLY).toBe("function");
    await page.fill("#q", "fernl");
    await expect.poll(() => options(page), PATIENTLY).toEqual(["fernleaf"]);
    await page.evaluate("release(); new Promise((done) => setTimeout(done, 200))");
    expect([await page.inputValue("#q"), await options(page)]).toEqual(["fernl", ["fernleaf"]]);
  });

  it("announces the number of suggestions once, when the typing pauses", async () => {
    const page = await open(await aSiteThatKnowsThem(), "/about");
    expect(await page.locator("[aria-live=polite]").count()).toBe(1);
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.evaluate(`window.said = [];
      const region = document.querySelector("[aria-live=polite]");
      new MutationObserver(() => region.textContent && said.push(region.textContent)).observe(region, { childList: true })`);
    await page.focus("#q");
    for (const key of "fern") {
      await Promise.all([page.waitForResponse(/suggest/), page.keyboard.type(key)]);
      await page.clock.runFor(50);
    }
    await expect
      .poll(() => page.clock.runFor(1000).then(() => page.evaluate("said")), PATIENTLY)
      .toEqual(["3 suggestions"]);
    expect(await focusedId(page)).toBe("q");
  });

  it("is focused by / alone, outside fields, until the shortcut is switched off", async () => {
    const page = await open(await startViewer(), "/compare");
    await page.evaluate(
      `addEventListener("keydown", (event) => { window.prevented = event.defaultPrevented })`,
    );
    await page.keyboard.press("Control+/");
    expect([await focusedId(page), await page.evaluate("prevented")]).toEqual(["", false]);
    await page.keyboard.press("/");
    expect([await focusedId(page), await page.inputValue("#q")]).toEqual(["q", ""]);

    await page.locator("[name=add]").pressSequentially("@a/b");
    expect([await page.inputValue("[name=add]"), await focusedId(page)]).toEqual(["@a/b", ""]);

    await page.uncheck("#shortcuts");
    await page.reload();
    await page.keyboard.press("/");
    expect(await focusedId(page)).toBe("");
  });
});
