// A first API tab, on a server that has read no declarations yet, against the bare checker on the installed copy.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { installedBuilders } from "../test/stand-ins/installed.ts";
import type { Benchmark } from "./result.ts";
import { percentile, timedGet, verdict, withRig } from "./rig.ts";

const PACKAGES = ["commander", "lru-cache", "yaml", "kysely", "fastify"];
const MOST = 2;

async function timeBareChecker(name: string): Promise<number> {
  const start = performance.now();
  await promisify(execFile)(process.execPath, [join(import.meta.dirname, "bare-checker.mjs"), name]);
  return performance.now() - start;
}

/** Each on a new server with an empty store, so that both sides load the compiler. */
const timeFirstTab = (name: string): Promise<number> =>
  withRig(async ({ up, serve }) => {
    up.add(installedBuilders());
    // The stand-in's own work is not the server's.
    up.registry.prepare(name);
    const { url } = await serve();
    const start = performance.now();
    let body: Buffer;
    do ({ body } = await timedGet(`${url}/pkg:${name}?tab=api`));
    while (body.includes("Reading the declarations…"));
    if (!body.includes("From the declarations that it ships.")) throw new Error(`${name} has no API tab.`);
    return performance.now() - start;
  });

export const run: Benchmark = async () => {
  const rows = [];
  for (const name of PACKAGES)
    rows.push({ name, bare: await timeBareChecker(name), tab: await timeFirstTab(name) });
  const ratio = percentile(
    rows.map(({ tab, bare }) => tab / bare),
    0.5,
  );
  const each = rows.map(({ name, tab, bare }) => `${name} ${Math.round(tab)} against ${Math.round(bare)} ms`);
  return [
    {
      name: `First API tab of a new server against the bare checker (median of ${PACKAGES.length})`,
      measured: `${ratio.toFixed(1)}× (${each.join("; ")})`,
      target: `at most ${MOST}×`,
      outcome: verdict(ratio <= MOST),
    },
  ];
};
