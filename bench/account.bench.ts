// The dashboard of a made-up account of 1,200 packages: its first response, and its cost once stored.
import { setTimeout as sleep } from "node:timers/promises";
import { aSoundPackage } from "../test/account/dashboard.ts";
import { aLargeAccount } from "../test/account/large-account.ts";
import type { Benchmark, Result } from "./result.ts";
import { type Rig, timedGet, verdict, withRig } from "./rig.ts";
import { costRatio, medianTimes } from "./turns.ts";

const FIRST_RESPONSE_MS = 3000;
const MOST_RATIO = 10;
const MOST_AFTER_WRITE = 2;
const UPSTREAM_DELAY_MS = 150;
const DEFAULTS = { PKGSTATS_UPSTREAM_RPS: "", PKGSTATS_ACCOUNT_ANALYSES: "" };

/** On an empty store, with the program's own pace and the services' real limits. */
async function firstResponse({ up, serve }: Rig): Promise<Result> {
  up.add(aLargeAccount("large", 1200).builders);
  for (const service of up.services) {
    service.limitRate();
    service.delayMs = UPSTREAM_DELAY_MS;
  }
  const { url } = await serve(DEFAULTS);
  const { ms, body } = await timedGet(`${url}/@large`);
  const hasProgress = body.includes("<progress") && body.includes('class="card');
  return {
    name: "First response for an account of 1,200 packages, under the real rate limits",
    measured: `${(ms / 1000).toFixed(2)} s, ${hasProgress ? "with" : "without"} cards and a progress line`,
    target: `at most ${FIRST_RESPONSE_MS / 1000} s`,
    outcome: verdict(hasProgress && ms <= FIRST_RESPONSE_MS),
  };
}

const isLoaded = async (url: string, account: string): Promise<boolean> =>
  JSON.parse((await timedGet(`${url}/api/v1/accounts/${account}?size=1`)).body.toString()).pending === 0;

/** Every package has an older major in use, and two have an advisory on it. No code is read. */
async function wholeLoad({ up, serve }: Rig): Promise<Result> {
  const [size, exposed] = [100, 2];
  for (let rank = 0; rank < size; rank++) {
    const builder = aSoundPackage(`fern-${rank}`).version("1.0.0").version("2.0.0");
    up.add(
      (rank < exposed ? builder.advisory("<2.0.0") : builder).versionDownloads({ "1.0.0": 60, "2.0.0": 40 }),
    );
  }
  for (const service of up.services) service.limitRate();
  const { url } = await serve({ PKGSTATS_UPSTREAM_RPS: "" });
  const start = performance.now();
  while (!(await isLoaded(url, "ovarnak"))) await sleep(500);
  const asked = up.downloads.requestsTo(/versions/).length;
  return {
    name: "Downloads by version for an account of 100, under the real rate limits",
    measured: `${asked} requests, and ${((performance.now() - start) / 1000).toFixed(0)} s for the whole account`,
    target: `${exposed}, for the packages with an unfixed line`,
    outcome: verdict(asked === exposed),
  };
}

async function onceStored({ up, serve }: Rig): Promise<Result[]> {
  up.add(aLargeAccount("large", 1200).builders, aLargeAccount("small", 50).builders);
  const { url } = await serve();
  for (const account of ["small", "large"]) while (!(await isLoaded(url, account))) await sleep(1000);

  const pages = [`${url}/@large`, `${url}/@small`];
  let writes = 0;
  // Looking up a name that the store has never seen writes to it, as any site's other visitors do.
  const write = (): Promise<unknown> => timedGet(`${url}/api/v1/versions/nonesuch-${writes++}`);
  const [large, small] = await medianTimes(pages, 90);
  const [largeAfterWrite, smallAfterWrite] = await medianTimes(pages, 45, write);
  let turn = 0;
  const [afterWrite, afterNone] = await medianTimes(
    [pages[0], pages[0]],
    30,
    async () => turn++ % 2 || write(),
  );
  return [
    costRatio("Stored account of 1,200 packages against one of 50", large, small, MOST_RATIO),
    costRatio("The same, with a write before each visit", largeAfterWrite, smallAfterWrite, MOST_RATIO),
    costRatio(
      "The account of 1,200 after an unrelated write, against no write",
      afterWrite,
      afterNone,
      MOST_AFTER_WRITE,
    ),
  ];
}

export const run: Benchmark = async () => [
  await withRig(firstResponse),
  await withRig(wholeLoad),
  ...(await withRig(onceStored)),
];
