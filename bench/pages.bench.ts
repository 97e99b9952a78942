// A stored package page, beside bare Fastify and beside Verdaccio's web UI.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import autocannon from "autocannon";
import pMap from "p-map";
import { formatCount } from "../src/model/text/format.ts";
import { aPackage, type PackageBuilder } from "../test/builders/package.ts";
import { startVerdaccio } from "../test/support/verdaccio.ts";
import type { Benchmark } from "./result.ts";
import { percentile, timedGet, uncached, verdict, withRig } from "./rig.ts";

const PACKAGES = 10_000;
const NEW_PACKAGES = 4000;
const STORED_PAGES = 50;
const READS_FOR_EACH_NEW = 100;
const ROUNDS = 3;
const SECONDS = 3;
// Both servers take thousands of requests to reach their steady rate.
const WARM_UP_ROUNDS = 3;

const VERDACCIO_PAGE = ["/-/verdaccio/data/sidebar/made-up-0", "/-/verdaccio/data/package/readme/made-up-0"];
const GZIP = { "accept-encoding": "gzip" };

const anyPackage = (): string => uncached(`/pkg:made-up-${Math.floor(Math.random() * PACKAGES)}`);

// A real README of a usual size, about 16 kB.
const README = readFileSync(join(import.meta.dirname, "../node_modules/lru-cache/README.md"), "utf8");

const madeUp = (index: number): PackageBuilder =>
  aPackage(`made-up-${index}`)
    .manifest({
      description: `Made-up package ${index}`,
      license: "MIT",
      keywords: ["made-up", "cache"],
      types: "index.d.ts",
    })
    .repo(`made-up/repo-${index}`, { stars: index })
    .maintainer("sample-maintainer")
    .readme(README)
    .version("1.0.0")
    .version("1.1.0")
    .daily((day) => 1000 + index + Number(day.slice(8)) * 10);

/** Autocannon decodes every body to a string, which would cap both sides at its own speed. It has no option not to. */
function dropBodies(client): void {
  client.pipelinedRequests.addBody = () => {};
}

/** Pages a second. A page may take several requests, and every reply must be a 200. */
async function rate(url: string, paths: (string | (() => string))[], headers = {}): Promise<number> {
  const requests = paths.map((path) =>
    typeof path === "string" ? { path } : { setupRequest: (request) => ({ ...request, path: path() }) },
  );
  const result = await autocannon({
    url,
    requests,
    headers,
    setupClient: dropBodies,
    connections: 16,
    duration: SECONDS,
  });
  if (result.non2xx + result.errors > 0)
    throw new Error(`${url} gave ${result.non2xx + result.errors} bad replies.`);
  return result["2xx"] / result.duration / paths.length;
}

const cacheHits = async (url: string): Promise<number> =>
  Number(/kind="page".*} (\d+)/.exec((await timedGet(`${url}/metrics`)).body.toString())?.[1]);

/** Reads the stored pages as fast as they come. Another visitor opens a new package for each hundred of them. */
async function readStoredPages(
  url: string,
  openNew?: () => Promise<unknown>,
): Promise<{ rate: number; reads: number }> {
  const opening: Promise<unknown>[] = [];
  let reads = 0;
  const requests = Array.from({ length: STORED_PAGES }, (_, index) => ({ path: `/pkg:made-up-${index}` }));
  const running = autocannon({ url, requests, setupClient: dropBodies, connections: 16, duration: SECONDS });
  running.on("response", () => {
    if (++reads % READS_FOR_EACH_NEW === 0 && openNew) opening.push(openNew());
  });
  const result = await running;
  // Work that is left over counts against the rate.
  const endedAt = performance.now();
  await Promise.all(opening);
  if (result.non2xx + result.errors > 0) throw new Error("A stored page failed.");
  return { rate: reads / (result.duration + (performance.now() - endedAt) / 1000), reads };
}

/** The median rate of each, from rounds in which they take turns, after rounds that are not counted. */
async function race<Name extends string>(
  runners: Record<Name, () => Promise<number>>,
): Promise<Record<Name, number>> {
  const rates = Object.entries<() => Promise<number>>(runners).map(([name, measure]) => ({
    name,
    measure,
    rounds: [] as number[],
  }));
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const { measure, rounds } of rates) rounds.push(await measure());
  }
  return Object.fromEntries(
    rates.map(({ name, rounds }) => [name, percentile(rounds.slice(-ROUNDS), 0.5)]),
  ) as Record<Name, number>;
}

export const run: Benchmark = () =>
  withRig(async ({ up, serve }) => {
    const packages = Array.from({ length: PACKAGES }, (_, index) => madeUp(index));
    up.add(packages);
    for (const service of up.services) service.recording = false;
    const { url } = await serve();
    await pMap(packages, ({ name }) => timedGet(`${url}/api/v1/packages/${name}`), { concurrency: 8 });
    const { body } = await timedGet(`${url}/pkg:made-up-0`);
    if (!body.includes('class="readme"') || body.includes("data-loading"))
      throw new Error("The stored page is not complete.");

    const bare = fork(join(import.meta.dirname, "bare-fastify.mjs"));
    const verdaccio = await startVerdaccio({ web: true });
    try {
      bare.send(body.toString());
      const [bareUrl] = await once(bare, "message");
      await verdaccio.publish(madeUp(0));
      const mix = { reads: 0, hits: 0, opened: 0 };
      const fresh = Array.from({ length: NEW_PACKAGES }, (_, index) => madeUp(PACKAGES + index));
      up.add(fresh);
      // Built ahead, so that the stand-in's own work is not measured.
      up.registry.prepare(...fresh.map(({ name }) => name));
      const rates = await race({
        quiet: async () => (await readStoredPages(url)).rate,
        async mixed() {
          const before = await cacheHits(url);
          const { rate, reads } = await readStoredPages(url, () => {
            if (mix.opened === NEW_PACKAGES) throw new Error("The new packages have run out.");
            return timedGet(`${url}/pkg:made-up-${PACKAGES + mix.opened++}`);
          });
          mix.hits += (await cacheHits(url)) - before;
          mix.reads += reads;
          return rate;
        },
        cached: () => rate(url, ["/pkg:made-up-0"]),
        bare: () => rate(bareUrl, ["/"]),
        uncached: () => rate(url, [anyPackage]),
        verdaccio: () => rate(verdaccio.url, VERDACCIO_PAGE),
        uncachedGzipped: () => rate(url, [anyPackage], GZIP),
        verdaccioGzipped: () => rate(verdaccio.url, VERDACCIO_PAGE, GZIP),
      });
      const row = (name: string, ours: number, theirs: number, least: number) => ({
        name,
        measured: `${(ours / theirs).toFixed(2)}× (${formatCount(ours)} against ${formatCount(theirs)} pages/s)`,
        target: `at least ${least}×`,
        outcome: verdict(ours / theirs >= least),
      });
      return [
        row(
          `Stored page of ${Math.round(body.length / 1000)} kB against bare Fastify`,
          rates.cached,
          rates.bare,
          0.5,
        ),
        row("Stored page against Verdaccio's sidebar and README", rates.cached, rates.verdaccio, 10),
        row(
          "10,000 stored packages, page cache defeated, against Verdaccio",
          rates.uncached,
          rates.verdaccio,
          1,
        ),
        row("The same with gzip, as a browser asks", rates.uncachedGzipped, rates.verdaccioGzipped, 1),
        row(
          "50 stored pages, with one new package for each 100 reads, against none",
          rates.mixed,
          rates.quiet,
          0.7,
        ),
        {
          name: "The share of those reads that the page cache answers",
          measured: `${((100 * mix.hits) / mix.reads).toFixed(1)}% of ${formatCount(mix.reads)}, beside ${formatCount(mix.opened)} new packages`,
          target: "at least 95%",
          outcome: verdict(mix.hits / mix.reads >= 0.95),
        },
      ];
    } finally {
      bare.kill();
      await verdaccio.close();
    }
  });
