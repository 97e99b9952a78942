// Times synchronous work in processor time and in alternating rounds, so that a busy machine tilts no ratio.
import { deepStrictEqual } from "node:assert";
import type { Result } from "../result.ts";

const ROUNDS = 9;
const ROUND_SECONDS = 0.04;
const SMALL_INPUT = 25_000;
const GROWTH = 16;
// Quadratic work would take 256 times as long. The margin over 16 is for the processor's caches.
const GROWTH_LIMIT = 3 * GROWTH;

type Work = () => unknown;

function cpuSeconds(work: Work, repeats: number): number {
  const before = process.cpuUsage();
  for (let done = 0; done < repeats; done++) work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Finding how many repeats fill a round also warms the code up. */
function timerFor(work: Work): () => number {
  let repeats = 1;
  while (cpuSeconds(work, repeats) < ROUND_SECONDS) repeats *= 2;
  return () => cpuSeconds(work, repeats) / repeats;
}

/** The seconds that one call of each takes in its best round. */
function bestSeconds(first: Work, second: Work): [number, number] {
  const [timeFirst, timeSecond] = [timerFor(first), timerFor(second)];
  let best: [number, number] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let round = 0; round < ROUNDS; round++) {
    best = [Math.min(best[0], timeFirst()), Math.min(best[1], timeSecond())];
  }
  return best;
}

interface Race<Input> {
  name: string;
  inputs: Input[];
  ours: (input: Input) => unknown;
  original: (input: Input) => unknown;
}

/** Compares a library with its original, on inputs for which both must give the same answers. */
export function race<Input>({ name, inputs, ours, original }: Race<Input>): Result {
  const [runOurs, runOriginal] = [() => inputs.map(ours), () => inputs.map(original)];
  deepStrictEqual(runOurs(), runOriginal(), `${name}: the answers differ, so the times cannot be compared.`);
  const [oursSeconds, originalSeconds] = bestSeconds(runOurs, runOriginal);
  const rate = (seconds: number): string => `${(inputs.length / seconds / 1e6).toFixed(2)}M`;
  const ratio = originalSeconds / oursSeconds;
  return {
    name,
    measured: `${ratio.toFixed(2)}× (${rate(oursSeconds)} against ${rate(originalSeconds)} calls/s)`,
    target: "at least as fast as the original",
    outcome: ratio >= 1 ? "met" : "missed",
  };
}

/** Checks that time grows in step with the input. `prepare` gives the work for an input of a size. */
export function growth(name: string, prepare: (size: number) => Work): Result {
  const [small, large] = bestSeconds(prepare(SMALL_INPUT), prepare(SMALL_INPUT * GROWTH));
  const ratio = large / small;
  return {
    name,
    measured: `${ratio.toFixed(1)}× the time for ${GROWTH}× the input`,
    target: `linear: at most ${GROWTH_LIMIT}×`,
    outcome: ratio <= GROWTH_LIMIT ? "met" : "missed",
  };
}
