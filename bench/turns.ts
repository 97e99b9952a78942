// The cost of one page against another's, measured in turns so that both meet the same machine.
import type { Result } from "./result.ts";
import { percentile, timedGet, uncached, verdict } from "./rig.ts";

/** Median milliseconds for each address, past the page cache. The first third of the rounds warm up. */
export async function medianTimes(
  urls: readonly string[],
  rounds: number,
  beforeEach?: () => Promise<unknown>,
): Promise<number[]> {
  const times = urls.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, url] of urls.entries()) {
      await beforeEach?.();
      const { ms, status, body } = await timedGet(uncached(url));
      if (round < rounds / 3) continue;
      if (status !== 200 || body.includes("data-loading")) throw new Error(`${url} is not complete.`);
      times[index].push(ms);
    }
  }
  return times.map((each) => percentile(each, 0.5));
}

export const costRatio = (name: string, large: number, small: number, most: number): Result => ({
  name,
  measured: `${(large / small).toFixed(1)}× (${large.toFixed(1)} against ${small.toFixed(1)} ms)`,
  target: `at most ${most}×`,
  outcome: verdict(large / small <= most),
});
