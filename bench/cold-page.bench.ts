// The page of a package that was never seen, with every upstream 100 ms away and the default rate limits.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { aPackage, type PackageBuilder } from "../test/builders/package.ts";
import type { Benchmark } from "./result.ts";
import { percentile, timedGet, verdict, withRig } from "./rig.ts";

const DELAY_MS = 100;
const MOST_ROUND_TRIPS = 3;
const PAGES = 15;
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

export const run: Benchmark = () =>
  withRig(async ({ up, serve }) => {
    const packages = Array.from({ length: PAGES }, (_, index) => madeUp(index));
    const everything = [...packages, ...packages.map(({ name }) => aPackage(`@types/${name}`))];
    up.add(everything);
    up.registry.prepare(...everything.map(({ name }) => name));
    for (const service of up.services) service.delayMs = DELAY_MS;
    // The changes feed would have new packages fetched before their visit.
    const { url } = await serve({ PKGSTATS_UPSTREAM_RPS: "", PKGSTATS_CHANGES_URL: "off" });

    const [roundTrips, times]: number[][] = [[], []];
    for (const { name } of packages) {
      await sleep(BETWEEN_VISITS_MS);
      roundTrips.push((await timedGet(`${up.registry.url}/-/ping`)).ms);
      if (up.registry.requestsTo(new RegExp(`/${name}$`)).length > 0) throw new Error(`${name} was seen.`);
      times.push(await timeCompletePage(`${url}/pkg:${name}`));
    }
    const [roundTrip, median] = [percentile(roundTrips, 0.5), percentile(times, 0.5)];
    const ms = (time: number): string => `${Math.round(time)} ms`;
    return [
      {
        name: `Never-seen package, complete (median of a new server's first ${PAGES})`,
        measured: `${(median / roundTrip).toFixed(2)} round trips (${ms(median)} against ${ms(roundTrip)}; the very first took ${ms(times[0])})`,
        target: `at most ${MOST_ROUND_TRIPS} round trips`,
        outcome: verdict(median <= MOST_ROUND_TRIPS * roundTrip),
      },
    ];
  });
