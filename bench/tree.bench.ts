// Our trees against those of real npm, folder for folder: on our own dependencies, and on random graphs.
import { aPackage } from "../test/builders/package.ts";
import { randomWorld } from "../test/builders/random-world.ts";
import { installedBuilders } from "../test/stand-ins/installed.ts";
import { foldersOf, installedByNpm } from "../test/support/npm.ts";
import type { Benchmark, Result } from "./result.ts";
import { type Rig, verdict, withRig } from "./rig.ts";

const REAL = ["fastify@4", "fastify@5", "lighthouse@*", "vitest@*", "npm-registry-fetch@*", "remark-gfm@*"];
const BATCHES = 6;
const WORLDS_A_BATCH = 10;

async function bothTrees(
  { up }: Rig,
  url: string,
  spec: string,
  lockOnly: boolean,
): Promise<[string[], string[] | null]> {
  const { nodes } = await (await fetch(`${url}/api/v1/tree/${spec}`)).json();
  const dependencies = { [nodes[0].name]: nodes[0].version };
  return [
    foldersOf(nodes),
    await installedByNpm(up.registry.url, { dependencies }, { lockOnly }).catch(() => null),
  ];
}

async function onRealPackages(rig: Rig, url: string): Promise<Result> {
  const different: string[] = [];
  let folders = 0;
  for (const spec of REAL) {
    const [ours, npms] = await bothTrees(rig, url, spec, true);
    folders += ours.length;
    if (ours.join() !== npms?.join()) different.push(spec);
  }
  return {
    name: "Trees of real packages, against npm",
    measured: `${REAL.length - different.length} of ${REAL.length} identical (${folders} folders)${different.map((spec) => `; not ${spec}`).join("")}`,
    target: "all identical",
    outcome: verdict(different.length === 0),
  };
}

async function onRandomGraphs(rig: Rig, url: string): Promise<Result> {
  let [same, compared] = [0, 0];
  for (let batch = 0; batch < BATCHES; batch++) {
    const seeds = Array.from({ length: WORLDS_A_BATCH }, (_, index) => batch * WORLDS_A_BATCH + index);
    for (const seed of seeds) {
      const { packages, dependencies } = randomWorld(seed);
      rig.up.add(packages, aPackage(`w${seed}-root`).manifest({ dependencies }));
    }
    rig.up.add(
      aPackage(`batch-${batch}`).manifest({
        dependencies: Object.fromEntries(seeds.map((seed) => [`w${seed}-root`, "*"])),
      }),
    );
    const [ours, npms] = await bothTrees(rig, url, `batch-${batch}`, false);
    if (!npms) continue;
    const of = (folders: string[], seed: number): string =>
      folders.filter((folder) => folder.includes(` w${seed}-`)).join();
    compared += seeds.length;
    same += seeds.filter((seed) => of(ours, seed) === of(npms, seed)).length;
  }
  return {
    name: "Trees of random graphs full of conflicting peers, against npm",
    measured: `${same} of ${compared} identical; npm itself failed on batches that hold ${BATCHES * WORLDS_A_BATCH - compared} more`,
    target: "at least 80% identical",
    outcome: verdict(compared > 0 && same >= 0.8 * compared),
  };
}

export const run: Benchmark = () =>
  withRig(async (rig) => {
    rig.up.add(installedBuilders());
    const { url } = await rig.serve();
    return [await onRealPackages(rig, url), await onRandomGraphs(rig, url)];
  });
