import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { describeInChromium } from "../support/machine.ts";
import { startViewer } from "../support/viewer.ts";
import { mainText, PATIENTLY, withChromium } from "./browser.ts";

const fernwick = () =>
  aPackage("fernwick").description("A router").readme("# Fronds").maintainer("ovarnak").daily(300);

function aGate() {
  let release = () => {};
  const opened = new Promise<undefined>((resolve) => {
    release = () => resolve(undefined);
  });
  return { release, hold: () => opened };
}

describeInChromium("pages in a browser", () => {
  const open = withChromium();

  describe.each([true, false])("with JavaScript %s", (javaScriptEnabled) => {
    it("switches the install command by keyboard", async () => {
      const page = await open(await startViewer({ packages: [fernwick()] }), "/pkg:fernwick", {
        javaScriptEnabled,
      });
      await page.focus("[name=installer]");
      await page.keyboard.press("ArrowRight");
      expect(await page.locator(".install code:visible").allInnerTexts()).toEqual(["pnpm add fernwick"]);
      expect(await page.locator(".install button:visible").count()).toBe(javaScriptEnabled ? 1 : 0);
    });

    it("fills in a README that was late", async () => {
      const viewer = await startViewer({ packages: [fernwick()] });
      const gate = aGate();
      viewer.up.registry.override(/\.tgz$/, gate.hold);
      const page = await open(viewer, "/pkg:fernwick", { javaScriptEnabled });
      expect(await mainText(page)).toMatch(/A router[\s\S]*Still loading/);
      gate.release();
      await expect.poll(() => mainText(page), PATIENTLY).toContain("Fronds");
    });

    it("fills in an account behind its progress line", async () => {
      const viewer = await startViewer({
        packages: [fernwick(), aPackage("mosskit").maintainer("ovarnak").daily(1)],
      });
      const gate = aGate();
      viewer.up.registry.override("/mosskit", gate.hold);
      const page = await open(viewer, "/@ovarnak", { javaScriptEnabled });
      await expect.poll(() => mainText(page), PATIENTLY).toMatch(/Checked \d of 2 packages/);
      gate.release();
      await expect
        .poll(() => mainText(page), PATIENTLY)
        .toMatch(/^(?![\s\S]*Checked \d of)[\s\S]*2 of 2 packages, most pressing/);
    });

    it("watches a package, snoozes its reason, and unwatches it", async () => {
      const viewer = await startViewer({ packages: [fernwick()] });
      const page = await open(viewer, "/pkg:fernwick", { javaScriptEnabled });
      await page.click("#watch a");
      if (!javaScriptEnabled) await page.click("main button");
      await expect.poll(() => page.innerText("#watch"), PATIENTLY).toBe("Unwatch");

      await viewer.settle();
      await page.goto("/watchlist");
      await page.click("text=Snooze");
      await page.fill("[name=until]", "2026-08-01");
      await page.click("main button");
      await expect
        .poll(() => mainText(page), PATIENTLY)
        .toContain("Missing metadata (2 items), until 1 Aug 2026");

      const questions: string[] = [];
      page.on("dialog", (dialog) => questions.push(dialog.message()) && dialog.accept());
      await page.click("[aria-label='Unwatch fernwick']");
      await expect.poll(() => mainText(page), PATIENTLY).toContain("Nothing is watched yet");
      expect(questions).toEqual(javaScriptEnabled ? ["Stop watching fernwick?"] : []);
    });

    it("keeps the chosen theme from page to page", async () => {
      const page = await open(await startViewer(), "/about", { javaScriptEnabled, colorScheme: "light" });
      await page.click("[aria-label=Theme] >> text=dark");
      await page.waitForSelector("html.dark");
      expect(new URL(page.url()).pathname).toBe("/about");
      await page.goto("/compare");
      expect(await page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe("rgb(14, 21, 22)");
    });

    it("judges an uploaded package.json", async () => {
      const page = await open(
        await startViewer({ packages: [fernwick().deprecated("Use moss.")] }),
        "/project",
        { javaScriptEnabled },
      );
      const buffer = Buffer.from(JSON.stringify({ name: "app", dependencies: { fernwick: "^1.0.0" } }));
      await page.setInputFiles("[name=file]", { name: "package.json", mimeType: "application/json", buffer });
      await page.click("main button");
      await expect.poll(() => mainText(page), PATIENTLY).toContain("Use moss.");
    });

    it("builds a comparison whose address holds its whole state", async () => {
      const viewer = await startViewer({
        packages: [fernwick(), aPackage("@loom/cli").daily(2), aPackage("fern.js").daily(3)],
      });
      const page = await open(viewer, "/compare?scale=log", { javaScriptEnabled });
      await page.fill("[name=add]", "fernwick, @loom/cli + fern.js");
      await page.keyboard.press("Enter");
      await page.click("[aria-label='Bucket size'] >> text=month");
      await page.click("[aria-label='Remove fernwick']");
      await page.waitForURL(`${viewer.url}/compare?packages=@loom/cli%2Bfern.js&by=month&scale=log`);
      await expect
        .poll(() => page.locator(".chart-legend li").allInnerTexts(), PATIENTLY)
        .toEqual(["@loom/cli+fern.js"]);
    });
  });

  it("copies the install command, and remembers the package manager", async () => {
    const page = await open(await startViewer({ packages: [fernwick()] }), "/pkg:fernwick", {
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await page.click(".install >> text=yarn");
    await page.reload();
    await page.click(".install button:visible");
    await expect
      .poll(() => page.evaluate("navigator.clipboard.readText()"), PATIENTLY)
      .toBe("yarn add fernwick");
  });

  it("runs nothing from a README, and reaches its headings from the contents", async () => {
    const readme = `# One\n\n<img src=x onerror="window.ran=1"><script>window.ran=1</script>\n\n<p id="q" style="color:red">Mine</p>\n\n## Two\n\n## Überblick`;
    const viewer = await startViewer({ packages: [fernwick().readme(readme)] });
    await viewer.api("/readme/fernwick");
    const page = await open(viewer, "/pkg:fernwick");
    await page.click(".contents summary");
    await page.click(".contents >> text=Überblick");
    expect(await page.innerText(":target")).toBe("Überblick");
    expect(await page.evaluate("[window.ran, document.querySelectorAll('#q').length]")).toEqual([
      undefined,
      1,
    ]);
  });
});
