// How soon the built server answers, what it holds when idle, and what it sends to a browser.
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { formatBytes } from "../src/model/text/format.ts";
import { aPackage } from "../test/builders/package.ts";
import type { Benchmark, Result } from "./result.ts";
import { percentile, residentMegabytes, timedGet, verdict, withRig } from "./rig.ts";

// Long enough for V8 to give back what it no longer needs.
const IDLE_MS = 40_000;

async function assetRow(url: string, html: string, ending: string, budget: number): Promise<Result> {
  const path = new RegExp(`/assets/site-\\w+\\.${ending}`).exec(html)?.[0];
  const { length } = gzipSync((await timedGet(url + path)).body);
  return {
    name: `${ending.toUpperCase()} on any page, gzipped`,
    measured: formatBytes(length),
    target: `at most ${formatBytes(budget)}`,
    outcome: verdict(length <= budget),
  };
}

export const run: Benchmark = () =>
  withRig(async ({ up, serve }) => {
    up.add(aPackage("fernwick").readme("# Made up").daily(10));
    const starts = [];
    for (let round = 0; round < 5; round++) {
      const began = performance.now();
      const server = await serve();
      if ((await timedGet(`${server.url}/about`)).status !== 200) throw new Error("The first page failed.");
      starts.push(performance.now() - began);
      await server.stop();
    }
    const { url, child } = await serve();
    const html = (await timedGet(`${url}/pkg:fernwick`)).body.toString();
    await sleep(IDLE_MS);
    const [start, idle] = [percentile(starts, 0.5), residentMegabytes(child.pid)];
    return [
      {
        name: "From starting the server to its first page",
        measured: `${Math.round(start)} ms`,
        target: "within 1 s",
        outcome: verdict(start <= 1000),
      },
      {
        name: "Memory when idle, after one package page",
        measured: `${Math.round(idle)} MB`,
        target: "under 150 MB",
        outcome: verdict(idle < 150),
      },
      await assetRow(url, html, "js", 15_000),
      await assetRow(url, html, "css", 10_000),
    ];
  });
