import { chromium } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { aPackage } from "../builders/package.ts";
import { CHROMIUM_FLAGS, chromiumPath } from "../support/chromium.ts";
import { describeInChromium } from "../support/machine.ts";
import { startViewer } from "../support/viewer.ts";
import { mainText, PATIENTLY } from "./browser.ts";

const TOKEN = "a-made-up-token-for-readers";

describeInChromium("after signing out", () => {
  it("Back shows no private page, with the back/forward cache on", async () => {
    const viewer = await startViewer({
      packages: [aPackage("fernwick").description("Secret fronds")],
      env: { PKGSTATS_ACCESS_TOKEN: TOKEN },
    });
    const browser = await chromium.launch({
      executablePath: chromiumPath,
      args: CHROMIUM_FLAGS,
      ignoreDefaultArgs: ["--disable-back-forward-cache"],
    });
    onTestFinished(() => browser.close());
    for (const javaScriptEnabled of [true, false]) {
      const page = await browser.newPage({ baseURL: viewer.url, javaScriptEnabled });
      await page.goto("/sign-in?back=/pkg:fernwick");
      await page.fill("[name=token]", TOKEN);
      await page.press("[name=token]", "Enter");
      await expect.poll(() => mainText(page), PATIENTLY).toContain("Secret fronds");
      await page.click("text=Sign in or out");
      await page.click("button:text('Sign out')");
      await expect.poll(() => mainText(page), PATIENTLY).toContain("You are not signed in");
      // Playwright loses track of a page that comes out of that cache, so the browser itself is asked.
      const session = await page.context().newCDPSession(page);
      const { entries } = await session.send("Page.getNavigationHistory");
      const { id } = entries.find(({ url }) => url === `${viewer.url}/pkg:fernwick`);
      await session.send("Page.navigateToHistoryEntry", { entryId: id });
      const shown = () =>
        session
          .send("Runtime.evaluate", { expression: "location.pathname + document.body.innerText" })
          .then(({ result }) => result.value, String);
      await expect.poll(shown, PATIENTLY).toMatch(/^\/pkg:fernwick.*Sign in first/s);
    }
  });
});
