// Takes the README's pictures of the sample's dashboard and of a review: npm run -s ready && npx tsx test/sample/picture.ts
// Then make them small: pngquant --force --ext .png 64 docs/*.png
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../stand-ins/free-port.ts";
import { launchChromium } from "../support/chromium.ts";
import { MAINTAINER } from "./maintainer.ts";

const port = await freePort();
const url = `http://127.0.0.1:${port}`;
const PICTURES = [
  { file: "dashboard.png", path: `/@${MAINTAINER}`, height: 760 },
  { file: "review.png", path: "/diff/cachecurlew?from=3.5.0&to=4.0.1", height: 660 },
];
const sample = spawn(process.execPath, ["--import", "tsx", join(import.meta.dirname, "start.ts")], {
  env: { ...process.env, PKGSTATS_PORT: `${port}` },
  stdio: ["ignore", "ignore", "inherit"],
});
const exited = once(sample, "exit");
try {
  while (!(await fetch(url).catch(() => null))?.ok) {
    if (sample.exitCode !== null) throw new Error("The sample did not start.");
    await sleep(500);
  }
  const browser = await launchChromium();
  for (const { file, path, height } of PICTURES) {
    const page = await browser.newPage({ viewport: { width: 1200, height }, colorScheme: "light" });
    await page.goto(url + path);
    await page.waitForSelector("main:not([data-loading])", { timeout: 300_000 });
    await page.screenshot({ path: join(import.meta.dirname, "../../docs", file) });
  }
  await browser.close();
} finally {
  sample.kill();
  await exited;
}
