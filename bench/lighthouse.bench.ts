// Lighthouse's mobile scores for the four main pages, on the sample data.
import lighthouse from "lighthouse";
import { chromium } from "playwright-core";
import { addSampleWorld, SAMPLE } from "../test/sample/world.ts";
import { freePort } from "../test/stand-ins/free-port.ts";
import { CHROMIUM_FLAGS, chromiumPath } from "../test/support/chromium.ts";
import type { Benchmark, Result } from "./result.ts";
import { timedGet, verdict, withRig } from "./rig.ts";

const PAGES = {
  home: "/",
  package: `/pkg:${SAMPLE.flagship}`,
  account: `/@${SAMPLE.maintainer}`,
  compare: `/compare?packages=${SAMPLE.rivals}`,
};
const LEAST = { performance: 98, accessibility: 100, "best-practices": 100, seo: 100 };
const target = "performance at least 98, the rest 100, no layout shift";

async function audit(name: string, url: string, port: number): Promise<Result> {
  const { categories = {}, audits = {} } = (await lighthouse(url, { port, logLevel: "silent" }))?.lhr ?? {};
  const scores = Object.entries(LEAST).map(([id, least]) => ({
    id,
    least,
    score: Math.round((categories[id]?.score ?? 0) * 100),
  }));
  const shift = audits["cumulative-layout-shift"]?.numericValue;
  const failing = scores
    .filter(({ score, least }) => score < least)
    .flatMap(({ id }) => categories[id]?.auditRefs ?? []);
  const causes = failing
    .filter(({ id, weight }) => weight > 0 && audits[id]?.score !== 1)
    .map(({ id }) => id);
  return {
    name: `Lighthouse, ${name} page`,
    measured: [...scores.map(({ id, score }) => `${id} ${score}`), `layout shift ${shift}`, ...causes].join(
      ", ",
    ),
    target,
    outcome: verdict(shift === 0 && scores.every(({ score, least }) => score >= least)),
  };
}

export const run: Benchmark = async () => {
  if (!chromiumPath)
    return [{ name: "Lighthouse", measured: "Chromium is not installed", target, outcome: "skipped" }];
  return withRig(async ({ up, serve }) => {
    addSampleWorld(up, Date.now());
    const { url } = await serve();
    for (const name of SAMPLE.names) await timedGet(`${url}/api/v1/packages/${name}`);
    const port = await freePort();
    const browser = await chromium.launch({
      executablePath: chromiumPath,
      args: [...CHROMIUM_FLAGS, `--remote-debugging-port=${port}`],
    });
    try {
      const results = [];
      for (const [name, path] of Object.entries(PAGES)) {
        await timedGet(url + path);
        results.push(await audit(name, url + path, port));
      }
      return results;
    } finally {
      await browser.close();
    }
  });
};
