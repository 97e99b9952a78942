// 64 connections over 10,000 made-up packages while every upstream flaps, beside a heavy load. SOAK_SECONDS shortens it.

import { setTimeout as sleep } from "node:timers/promises";
import { formatCount } from "../src/model/text/format.ts";
import type { Upstreams } from "../test/stand-ins/upstreams.ts";
import type { Benchmark, Result } from "./result.ts";
import { percentile, residentMegabytes, timedGet, verdict, withRig } from "./rig.ts";
import { type HeavyLoad, prepareHeavyLoad } from "./soak/heavy-load.ts";
import { aSoakPackage, FIGURE_KINDS, PACKAGES, type Visit, visitNumber } from "./soak/visits.ts";

const FULL_SECONDS = 300;
const SECONDS = Number(process.env.SOAK_SECONDS ?? FULL_SECONDS);
const CONNECTIONS = 64;
const UP_MS = 6000;
const DOWN_MS = 2000;
const FAULTS = ["down", 429, "hang", "html", "cut-short", 502] as const;
const MOST_MEGABYTES = 400;
const MOST_GROWTH = 1.1;

interface Tally {
  /** 0 stands for a connection that broke. */
  statuses: Map<number, number>;
  figures: number;
  /** The kinds of figure that no answer has shown, as when a page has changed and a pattern has not. */
  unseen: Set<string>;
  wrong: string[];
  packages: Set<string>;
  /** Addresses that have been answered, and those of them that were refused afterwards. */
  stored: Set<string>;
  lost: string[];
}

async function flap({ services }: Upstreams, over: AbortSignal): Promise<number> {
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal: over }).catch(() => {});
  let outages = 0;
  for (await pause(UP_MS); !over.aborted; await pause(UP_MS)) {
    const fault = FAULTS[outages++ % FAULTS.length] ?? "down";
    for (const service of services) service.fail(fault);
    await pause(DOWN_MS);
    for (const service of services) service.clearFaults();
  }
  return outages;
}

async function pay({ name, path, figuresIn }: Visit, url: string, tally: Tally): Promise<void> {
  const wasStored = tally.stored.has(path);
  const { status, body } = await timedGet(url + path).catch(() => ({ status: 0, body: "" }));
  tally.statuses.set(status, (tally.statuses.get(status) ?? 0) + 1);
  if (status !== 200 && wasStored) tally.lost.push(`${path} gave ${status}`);
  if (status !== 200) return;
  tally.stored.add(path);
  tally.packages.add(name);
  for (const [kind, shown, right] of figuresIn(body.toString())) {
    if (shown === null || shown === undefined) continue;
    tally.figures++;
    tally.unseen.delete(kind);
    if (shown !== right) tally.wrong.push(`${path} showed ${shown} for ${right}`);
  }
}

function resultsOf(
  { statuses, figures, unseen, wrong, packages, lost }: Tally,
  memory: number[],
  outages: number,
  heavy: HeavyLoad,
): Result[] {
  const name = (what: string): string =>
    `Soak of ${SECONDS} s${SECONDS < FULL_SECONDS ? " (shortened)" : ""}: ${what}`;
  const replies = [...statuses].map(([status, count]) => `${formatCount(count)} × ${status || "broken"}`);
  const fifth = Math.ceil(memory.length / 5);
  const [middle, end] = [memory.slice(2 * fifth, 3 * fifth), memory.slice(-fifth)].map((part) =>
    percentile(part, 0.5),
  ) as [number, number];
  const peak = Math.max(...memory);
  return [
    {
      name: name("replies"),
      measured: `${replies.join(", ")}, of which ${lost.length} refused what was stored${lost[0] ? ` (${lost[0]})` : ""}; ${formatCount(packages.size)} packages served through ${outages} outages`,
      target: "only 200, or 503 for what is not stored",
      outcome: verdict(
        statuses.has(200) &&
          lost.length === 0 &&
          [...statuses.keys()].every((status) => status === 200 || status === 503),
      ),
    },
    {
      name: name("figures"),
      measured: [
        `${wrong.length} wrong of ${formatCount(figures)}`,
        ...wrong.slice(0, 1),
        ...[...unseen].map((kind) => `no ${kind} was seen`),
      ].join("; "),
      target: "none wrong",
      outcome: verdict(unseen.size === 0 && wrong.length === 0),
    },
    {
      name: name("heavy load"),
      measured: `${heavy.crawled} pages crawled; of ${heavy.packuments} packuments of 30 MB and ${heavy.uploads} uploads of 6 MB, ${heavy.statuses.filter((status) => status === 200).length} answered and ${heavy.statuses.filter((status) => status === 503).length} refused`,
      target: "only 200 or 503",
      outcome: verdict(
        heavy.statuses.includes(200) && heavy.statuses.every((status) => status === 200 || status === 503),
      ),
    },
    {
      name: name("memory"),
      measured: `peak ${Math.round(peak)} MB; ${Math.round(middle)} MB in the middle fifth, ${Math.round(end)} MB in the last`,
      target: `under ${MOST_MEGABYTES} MB, and the last fifth at most ${MOST_GROWTH}× the middle`,
      outcome: verdict(peak < MOST_MEGABYTES && end <= middle * MOST_GROWTH),
    },
  ];
}

export const run: Benchmark = () =>
  withRig(async ({ up, serve }) => {
    if (!(SECONDS >= 10)) throw new Error("SOAK_SECONDS must be a number from 10 up.");
    for (const service of up.services) service.recording = false;
    for (let index = 0; index < PACKAGES; index++) up.add(aSoakPackage(index));
    const heavyLoad = await prepareHeavyLoad(up);
    // Stored packages go stale several times over, so that revalidation meets the faults too.
    const { url, child } = await serve({
      PKGSTATS_REFRESH_MINUTES: "1",
      PKGSTATS_UPSTREAM_TIMEOUT_SECONDS: "3",
    });

    const over = AbortSignal.timeout(SECONDS * 1000);
    const tally: Tally = {
      statuses: new Map(),
      figures: 0,
      unseen: new Set(FIGURE_KINDS),
      wrong: [],
      packages: new Set(),
      stored: new Set(),
      lost: [],
    };
    const memory: number[] = [];
    const sampler = setInterval(() => memory.push(residentMegabytes(child.pid)), 1000);
    let visits = 0;
    async function visitor(): Promise<void> {
      while (!over.aborted) await pay(visitNumber(visits++), url, tally);
    }
    const [outages, heavy] = await Promise.all([
      flap(up, over),
      heavyLoad(url, over),
      ...Array.from({ length: CONNECTIONS }, visitor),
    ]);
    clearInterval(sampler);
    return resultsOf(tally, memory, outages, heavy);
  });
