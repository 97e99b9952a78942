// Stored pages, served while the server takes in a 40 MB packument.
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { aPackage, type PackageBuilder } from "../test/builders/package.ts";
import type { Benchmark } from "./result.ts";
import { percentile, timedGet, uncached, verdict, withRig } from "./rig.ts";

const PACKUMENT_BYTES = 40_000_000;
const STORED_PACKAGES = 20;
const IDLE_MS = 3000;
const ROUNDS = 3;
const WARM_UP_VISITS = 300;
// Visits come at about a quarter of the rate that the server could answer.
const SHARE_OF_CAPACITY = 0.25;
const SHORTEST_GAP_MS = 5;
const [MOST_TIMES_IDLE, ALWAYS_ALLOWED_MS] = [5, 50];

const stored = (index: number): PackageBuilder =>
  aPackage(`stored-${index}`)
    .readme(`# Made up\n\n${"A paragraph with `code` and a [link](guide.md).\n\n".repeat(100)}`)
    .repo(`made-up/stored-${index}`)
    .daily(1000);

/** Its bulk is what a real one's is, thousands of manifests with long maps, and not padding that is skipped. */
function largePackument(name: string): Buffer {
  const ranges = (prefix: string, count: number, release: number): Record<string, string> =>
    Object.fromEntries(
      Array.from({ length: count }, (_, n) => [`@made-up/${prefix}-${n}`, `^${n % 9}.${release % 97}.${n}`]),
    );
  const [versions, time]: Record<string, unknown>[] = [{}, {}];
  let version = "";
  for (let release = 0, bytes = 0; bytes < PACKUMENT_BYTES; release++) {
    version = `${Math.floor(release / 500)}.${release % 500}.0`;
    versions[version] = {
      name,
      version,
      description: "A made-up package with very many releases",
      license: "MIT",
      repository: `made-up/${name}`,
      exports: { ".": { types: "./index.d.ts", import: "./index.mjs", require: "./index.cjs" } },
      dependencies: ranges("part", 20, release),
      devDependencies: ranges("tool", 220, release),
      dist: { unpackedSize: 1_000_000 + release },
    };
    time[version] = new Date(Date.UTC(2016, 0) + release * 3_600_000).toISOString();
    bytes += JSON.stringify(versions[version]).length;
  }
  return Buffer.from(JSON.stringify({ name, "dist-tags": { latest: version }, versions, time }));
}

async function expectOk(url: string): Promise<number> {
  const { ms, status } = await timedGet(url);
  if (status !== 200) throw new Error(`${url} answered ${status}.`);
  return ms;
}

const visit = (url: string, count: number): Promise<number> =>
  expectOk(uncached(`${url}/pkg:stored-${count % STORED_PACKAGES}`));

async function warmUpAndChooseGap(url: string): Promise<number> {
  const times: number[] = [];
  while (times.length < WARM_UP_VISITS) times.push(await visit(url, times.length));
  return Math.max(percentile(times, 0.5) / SHARE_OF_CAPACITY, SHORTEST_GAP_MS);
}

/** Visits start on time whether or not earlier ones were answered, so a stall counts for each that it delays. */
async function latenciesDuring(work: Promise<unknown>, url: string, gapMs: number): Promise<number[]> {
  const visits: Promise<number>[] = [];
  const ended = work.then(() => true);
  do visits.push(visit(url, visits.length));
  while (!(await Promise.race([ended, sleep(gapMs, false)])));
  return Promise.all(visits);
}

export const run: Benchmark = () =>
  withRig(async ({ up, serve }) => {
    const packages = Array.from({ length: STORED_PACKAGES }, (_, index) => stored(index));
    up.add(packages);
    const plain = largePackument("large");
    const bodies = { plain, gzipped: gzipSync(plain) };
    const { url } = await serve();
    for (const { name } of packages) await expectOk(`${url}/api/v1/packages/${name}`);
    const gapMs = await warmUpAndChooseGap(url);
    const idle = percentile(await latenciesDuring(sleep(IDLE_MS), url, gapMs), 0.99);
    const allowed = Math.max(idle * MOST_TIMES_IDLE, ALWAYS_ALLOWED_MS);

    const results = [];
    for (const [form, body] of Object.entries(bodies)) {
      const [latencies, intakes]: number[][] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        const name = `large-${form}-${round}`;
        up.registry.override(`/${name}`, { body });
        const intake = expectOk(`${url}/api/v1/packages/${name}`);
        latencies.push(...(await latenciesDuring(intake, url, gapMs)));
        intakes.push(await intake);
      }
      const busy = percentile(latencies, 0.99);
      const seconds = percentile(intakes, 0.5) / 1000;
      results.push({
        name: `p99 of uncached stored pages while a ${Math.round(plain.length / 1e6)} MB packument, ${form}, is taken in`,
        measured: `${busy.toFixed(1)} ms against ${idle.toFixed(1)} ms idle (${latencies.length} pages; taken in within ${seconds.toFixed(1)} s)`,
        target: `under ${MOST_TIMES_IDLE}× idle or ${ALWAYS_ALLOWED_MS} ms`,
        outcome: verdict(busy < allowed),
      });
    }
    return results;
  });
