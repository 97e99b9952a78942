// The page of a package that was never seen, with every upstream 100 ms away and the default rate limits.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { aPackage, type PackageBuilder } from "../test/builders/package.ts";
import type { Benchmark, Result } from "./result.ts";
import { percentile, timedGet, verdict, withRig } from "./rig.ts";

const DELAY_MS = 100;
const MOST_ROUND_TRIPS = 3;
const STARTS = 3;
const PAGES_EACH_START = 4;
// The downloads service is asked once in 2.2 seconds, after a burst of five.
const BETWEEN_VISITS_MS = 2300;

// A real README of a usual size, about 16 kB.
const README = readFileSync(join(import.meta.dirname, "../node_modules/lru-cache/README.md"), "utf8");

/** It declares no types, so that its page needs every upstream and `@types` too. */
const madeUp = (index: number): PackageBuilder =>
  aPackage(`never-seen-${index}`)
    .manifest({ description: `Made-up package ${index}`, license: "MIT" })
    .repo(`made-up/never-seen-${index}`, { stars: 321 })
    .maintainer("sample-maintainer")
    .readme(README)
    .manyVersions(50)
    .advisory("*")
    .daily(1000);

const PARTS_OF_A_PAGE = ['class="readme"', "321 stars", "Made-up flaw", "@types/never-seen-", "7,000"];

/** A page that was sent with a part still loading is asked for again, as the browser would. */
async function timeCompletePage(url: string): Promise<number> {
  const start = performance.now();
  let { body } = await timedGet(url);
  while (body.includes("data-loading")) ({ body } = await timedGet(url));
  const ms = performance.now() - start;
  const absent = PARTS_OF_A_PAGE.filter((part) => !body.includes(part));
  if (absent.length > 0) throw new Error(`${url} lacks ${absent.join(", ")}.`);
  return ms;
}

function row(name: string, times: number[], roundTripMs: number): Result {
  const median = percentile(times, 0.5);
  const slowest = Math.max(...times);
  return {
    name,
    measured: `${(median / roundTripMs).toFixed(2)} round trips of ${roundTripMs.toFixed(0)} ms (median ${median.toFixed(0)} ms, slowest of ${times.length} ${slowest.toFixed(0)} ms)`,
    target: `at most ${MOST_ROUND_TRIPS}`,
    outcome: verdict(median <= MOST_ROUND_TRIPS * roundTripMs),
  };
}

export const run: Benchmark = () =>
  withRig(async ({ up, env, serve }) => {
    const packages = Array.from({ length: STARTS * PAGES_EACH_START }, (_, index) => madeUp(index));
    const everything = [...packages, ...packages.map(({ name }) => aPackage(`@types/${name}`))];
    up.add(everything);
    up.registry.prepare(...everything.map(({ name }) => name));
    for (const service of up.services) service.delayMs = DELAY_MS;

    const [roundTrips, firsts, laters]: number[][] = [[], [], []];
    for (let start = 0; start < STARTS; start++) {
      const server = await serve({
        PKGSTATS_UPSTREAM_RPS: "",
        // Its list of new packages would have these fetched before their visit.
        PKGSTATS_CHANGES_URL: "off",
        PKGSTATS_DATABASE: join(env.HOME, `empty-${start}.db`),
      });
      for (const [visit, { name }] of packages.splice(0, PAGES_EACH_START).entries()) {
        await sleep(BETWEEN_VISITS_MS);
        roundTrips.push((await timedGet(`${up.registry.url}/-/ping`)).ms);
        if (up.registry.requestsTo(new RegExp(`/${name}$`)).length > 0) throw new Error(`${name} was seen.`);
        (visit === 0 ? firsts : laters).push(await timeCompletePage(`${server.url}/pkg:${name}`));
      }
      await server.stop();
    }
    const roundTripMs = percentile(roundTrips, 0.5);
    return [
      row("Never-seen package, complete", laters, roundTripMs),
      row("Never-seen package as a new server's first page", firsts, roundTripMs),
    ];
  });
