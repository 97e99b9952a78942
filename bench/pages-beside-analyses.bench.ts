// How long stored pages take while the pool bundles, scans and type-checks real packages.
import { setTimeout as sleep } from "node:timers/promises";
import { installedBuilders } from "../test/stand-ins/installed.ts";
import type { Benchmark } from "./result.ts";
import { percentile, timedGet, uncached, verdict, withRig } from "./rig.ts";

const STORED = ["semver", "preact", "commander", "lru-cache"];
const ANALYSED = ["fastify", "markdown-it", "yaml", "remark-gfm", "pg"];
const IDLE_SAMPLES = 400;
const PAUSE_MS = 8;

export const run: Benchmark = () =>
  withRig(async ({ up, env, serve }) => {
    up.add(installedBuilders());
    const quiet = { PKGSTATS_CHANGES_URL: "off" };
    // The stand-in shares this process, so it reads its packages before anything is timed.
    const scout = await serve({ ...quiet, PKGSTATS_DATABASE: `${env.PKGSTATS_DATABASE}.scout` });
    for (const name of ANALYSED) await timedGet(`${scout.url}/api/v1/tree/${name}`);
    await scout.stop();

    const { url } = await serve(quiet);
    async function get(path: string): Promise<number> {
      const { ms, status } = await timedGet(url + path);
      if (status !== 200) throw new Error(`${path} answered ${status}.`);
      return ms;
    }
    async function sample(goOn: (count: number) => boolean): Promise<number[]> {
      const times: number[] = [];
      while (goOn(times.length)) {
        times.push(await get(uncached(`/pkg:${STORED[times.length % STORED.length]}`)));
        await sleep(PAUSE_MS);
      }
      return times;
    }
    for (const name of STORED) await get(`/api/v1/packages/${name}`);
    await sample((count) => count < 100);
    const idle = percentile(await sample((count) => count < IDLE_SAMPLES), 0.99);

    let running = true;
    const analyses = Promise.all(
      ["bundle", "checks"].map(async (kind) => {
        for (const name of ANALYSED) await get(`/api/v1/${kind}/${name}`);
      }),
    ).finally(() => {
      running = false;
    });
    const [times] = await Promise.all([sample(() => running), analyses]);
    const busy = percentile(times, 0.99);
    return [
      {
        name: "p99 of stored pages, past the page cache, while analyses run",
        measured: `${busy.toFixed(1)} ms over ${times.length} requests, ${(busy / idle).toFixed(1)}× idle (${idle.toFixed(1)} ms)`,
        target: "under 5× idle, or 50 ms",
        outcome: verdict(busy < Math.max(5 * idle, 50)),
      },
    ];
  });
