// Takes the README's picture of the sample's dashboard: npm run -s ready && npx tsx test/sample/picture.ts
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../stand-ins/free-port.ts";
import { launchChromium } from "../support/chromium.ts";
import { MAINTAINER } from "./maintainer.ts";

const port = await freePort();
const url = `http://127.0.0.1:${port}/@${MAINTAINER}`;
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
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, colorScheme: "light" });
  await page.goto(url);
  await page.screenshot({ path: join(import.meta.dirname, "../../docs/dashboard.png") });
  await browser.close();
} finally {
  sample.kill();
  await exited;
}
