// Long comparisons from the store, and the room that a long history takes in it.
import { statSync } from "node:fs";
import { DatabaseSync } from "@photostructure/sqlite";
import { addDays, type Day, dayNumber } from "../src/model/day.ts";
import { formatBytes } from "../src/model/text/format.ts";
import { aPackage, type PackageBuilder } from "../test/builders/package.ts";
import type { Benchmark, Result } from "./result.ts";
import { type Rig, timedGet, verdict, withRig } from "./rig.ts";
import { costRatio, medianTimes } from "./turns.ts";

const TEN_YEARS = 3652;
const MOST_RATIO = 5;
const MOST_BYTES = 40_000;
const STORED_HISTORIES = 40;

/** As large as the registry's most used, with quiet weekends and noise that no compression could remove. */
const madeUp = (index: number): PackageBuilder =>
  aPackage(`made-up-${index}`)
    .manifest({ description: `Made-up package ${index}`, license: "MIT", types: "index.d.ts" })
    .repo(`made-up/repo-${index}`, { stars: index })
    .daily((day) => {
      const number = dayNumber(day);
      const noise = Math.abs(Math.sin(number * 12.9898 + index) * 43_758.5453) % 1;
      return (number - 14_000) * 5000 * ((number + 3) % 7 > 4 ? 0.35 : 1) * (0.9 + noise / 5);
    });

const names = (count: number): string => Array.from({ length: count }, (_, at) => `made-up-${at}`).join();

async function comparisons({ up, serve }: Rig, tenYearsAgo: Day): Promise<Result[]> {
  const { url, stop } = await serve();
  const [one, ten] = [`packages=${names(1)}`, `packages=${names(10)}&from=${tenYearsAgo}`];
  const { lines } = JSON.parse((await timedGet(`${url}/api/v1/compare?${ten}`)).body.toString());
  if (lines[9].total !== up.downloads.total("made-up-9", tenYearsAgo, up.downloads.lastCountedDay))
    throw new Error("The ten years are not all stored.");
  up.downloads.clearRequests();
  const results: Result[] = [];
  for (const [label, path] of [
    ["Compare page", "/compare"],
    ["Chart image", "/chart.svg"],
  ]) {
    const [large, small] = await medianTimes([`${url}${path}?${ten}`, `${url}${path}?${one}`], 150);
    const name = `${label}, ten packages over ten years against one over one year`;
    results.push(costRatio(name, large, small, MOST_RATIO));
  }
  if (up.downloads.requests.length > 0) throw new Error("A stored comparison asked the downloads service.");
  await stop();
  return results;
}

/** By how much the whole file grows, so that keys, indexes and half-filled pages count too. */
async function room({ env, serve }: Rig, tenYearsAgo: Day): Promise<Result> {
  const fileBytes = (): number => {
    const store = new DatabaseSync(env.PKGSTATS_DATABASE);
    store.exec("pragma wal_checkpoint(truncate)");
    store.close();
    return statSync(env.PKGSTATS_DATABASE).size;
  };
  const before = fileBytes();
  const { url, stop } = await serve();
  for (let index = 10; index < 10 + STORED_HISTORIES; index++) {
    const { status } = await timedGet(`${url}/api/v1/downloads/made-up-${index}?from=${tenYearsAgo}&by=year`);
    if (status !== 200) throw new Error(`A history was answered with ${status}.`);
  }
  await stop();
  const each = (fileBytes() - before) / STORED_HISTORIES;
  return {
    name: "Ten years of one much-used package in the store",
    measured: formatBytes(each),
    target: `at most ${formatBytes(MOST_BYTES)}`,
    outcome: verdict(each > 0 && each <= MOST_BYTES),
  };
}

export const run: Benchmark = () =>
  withRig(async (rig) => {
    rig.up.add(Array.from({ length: 10 + STORED_HISTORIES }, (_, index) => madeUp(index)));
    const tenYearsAgo = addDays(rig.up.downloads.lastCountedDay, 1 - TEN_YEARS);
    return [...(await comparisons(rig, tenYearsAgo)), await room(rig, tenYearsAgo)];
  });
