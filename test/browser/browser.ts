// One Chromium for a test file, and pages in it that fail their test on any script error.
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../support/chromium.ts";

type OpenPage = (site: { url: string }, path: string, options?: BrowserContextOptions) => Promise<Page>;

/** Call inside `describeInChromium`. */
export function withChromium(): OpenPage {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  return async (site, path, options) => {
    const context = await browser.newContext({ baseURL: site.url, ...options });
    const page = await context.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(path);
    return page;
  };
}

export const focusedId = (page: Page): Promise<string | undefined> =>
  page.evaluate(() => document.activeElement?.id);

export async function searchFor(page: Page, text: string): Promise<void> {
  await page.fill("#q", text);
  await Promise.all([page.waitForEvent("load"), page.press("#q", "Enter")]);
}

export const mainText = (page: Page): Promise<string> => page.innerText("main").catch(() => "");

/** For `expect.poll`, on a machine that may be busy. */
export const PATIENTLY = { timeout: 30_000, interval: 100 };
