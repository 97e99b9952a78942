// The dashboard of a made-up account of 1,200 packages: its first response, and its cost once stored.
import { setTimeout as sleep } from "node:timers/promises";
import { aLargeAccount } from "../test/account/large-account.ts";
import type { Benchmark, Result } from "./result.ts";
import { type Rig, timedGet, verdict, withRig } from "./rig.ts";
import { costRatio, medianTimes } from "./turns.ts";

const FIRST_RESPONSE_MS = 3000;
const MOST_RATIO = 10;
const UPSTREAM_DELAY_MS = 150;

/** On an empty store, with the program's own pace and the services' real limits. */
async function firstResponse({ up, serve }: Rig): Promise<Result> {
  up.add(aLargeAccount("large", 1200).builders);
  for (const service of up.services) {
    service.limitRate();
    service.delayMs = UPSTREAM_DELAY_MS;
  }
  const { url } = await serve({ PKGSTATS_UPSTREAM_RPS: "" });
  const { ms, body } = await timedGet(`${url}/@large`);
  const hasProgress = body.includes("<progress") && body.includes('class="card');
  return {
    name: "First response for an account of 1,200 packages, under the real rate limits",
    measured: `${(ms / 1000).toFixed(2)} s, ${hasProgress ? "with" : "without"} cards and a progress line`,
    target: `at most ${FIRST_RESPONSE_MS / 1000} s`,
    outcome: verdict(hasProgress && ms <= FIRST_RESPONSE_MS),
  };
}

async function onceStored({ up, serve }: Rig): Promise<Result[]> {
  up.add(aLargeAccount("large", 1200).builders, aLargeAccount("small", 50).builders);
  const { url } = await serve();
  const isLoaded = async (account: string): Promise<boolean> =>
    JSON.parse((await timedGet(`${url}/api/v1/accounts/${account}?size=1`)).body.toString()).pending === 0;
  for (const account of ["small", "large"]) while (!(await isLoaded(account))) await sleep(1000);

  const pages = [`${url}/@large`, `${url}/@small`];
  let writes = 0;
  // Looking up a name that the store has never seen writes to it, as any site's other visitors do.
  const write = (): Promise<unknown> => timedGet(`${url}/api/v1/versions/nonesuch-${writes++}`);
  const [large, small] = await medianTimes(pages, 90);
  const [largeAfterWrite, smallAfterWrite] = await medianTimes(pages, 45, write);
  return [
    costRatio("Stored account of 1,200 packages against one of 50", large, small, MOST_RATIO),
    costRatio("The same, with a write before each visit", largeAfterWrite, smallAfterWrite, MOST_RATIO),
  ];
}

export const run: Benchmark = async () => [await withRig(firstResponse), ...(await withRig(onceStored))];
