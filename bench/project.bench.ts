// `pkgstats project` against npm's own commands, how it grows with a lock file, and `usage` over many saved projects.
import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadSettings } from "../src/config/settings.ts";
import { LOCK_FORMATS, manifestFor, type TestGraph } from "../src/formats/project/lockfiles/test-locks.ts";
import { parseProject } from "../src/formats/project/project.ts";
import { saveProject } from "../src/services/project/saved.ts";
import { openContext } from "../src/services/wiring.ts";
import { aPackage } from "../test/builders/package.ts";
import { programPath } from "../test/support/program.ts";
import type { Benchmark, Result } from "./result.ts";
import { percentile, type Rig, verdict, withRig } from "./rig.ts";
import { costRatio, medianTimes } from "./turns.ts";

const ROUNDS = 3;
const VERSIONS = ["1.0.0", "1.0.1", "1.1.0", "1.2.0", "2.0.0"];
const DIRECT_SHARE = 0.05;
const VULNERABLE_EVERY = 50;

const lockFileOf = (graph: TestGraph): string => LOCK_FORMATS[0]?.[2](graph) ?? "";

/** Made up: a twentieth are direct, and each package needs up to three more. */
function graphOf(size: number, prefix: string): TestGraph {
  const direct = Math.ceil(size * DIRECT_SHARE);
  const packages = Array.from({ length: size }, (_, index) => ({
    name: `${prefix}-${index}`,
    version: "1.0.0",
    needs: [0, 1, 2].map((offset) => direct + 3 * index + offset).filter((need) => need < size),
  }));
  return { direct: [...Array(direct).keys()], packages };
}

function publish({ up, env }: Rig, size: number): string {
  const graph = graphOf(size, `of-${size}`);
  const builders = graph.packages.map(({ name, needs }, index) => {
    const builder = VERSIONS.reduce((each, version) => {
      const dependencies = Object.fromEntries(needs.map((need) => [graph.packages[need]?.name, version]));
      return each.version(version, { dependencies });
    }, aPackage(name));
    return index % VULNERABLE_EVERY === 0 ? builder.advisory("<1.0.1") : builder;
  });
  up.add(builders);
  const folder = join(env.HOME ?? "", `project-${size}`);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifestFor(graph)));
  writeFileSync(join(folder, "package-lock.json"), lockFileOf(graph));
  return folder;
}

/** `npm audit` and `npm outdated` exit 1 when they find something, so the output is what shows that a run worked. */
function timed(command: string[], cwd: string, env: NodeJS.ProcessEnv, expected: RegExp): Promise<number> {
  const [file = "", ...args] = command;
  const start = performance.now();
  return new Promise((resolve, reject) => {
    execFile(file, args, { cwd, env, maxBuffer: 1e8 }, (_error, stdout, stderr) => {
      if (expected.test(stdout)) resolve(performance.now() - start);
      else reject(new Error(`${command.join(" ")} printed: ${stdout.slice(0, 500)} ${stderr}`));
    });
  });
}

async function reports(rig: Rig): Promise<Result[]> {
  const off = { PKGSTATS_DOWNLOADS_URL: "off", PKGSTATS_GITHUB_URL: "off" };
  const env = { ...rig.env, ...off, PATH: process.env.PATH };
  const program = [process.execPath, await programPath(), "project"];
  const own = (size: number, folder: string, store: string): Promise<number> => {
    const found = new RegExp(`Found ${size / VULNERABLE_EVERY} advisories \\(\\d+ high\\)\\.\\n`);
    return timed(program, folder, { ...env, PKGSTATS_DATABASE: join(folder, `${store}.db`) }, found);
  };
  async function npm(folder: string, cache: string): Promise<number> {
    const flags = ["--registry", rig.up.registry.url, "--no-update-notifier", "--cache", join(folder, cache)];
    const audit = await timed(["npm", "audit", ...flags], folder, env, /high severity/);
    return audit + (await timed(["npm", "outdated", ...flags], folder, env, /2\.0\.0/));
  }

  const [small, large] = [publish(rig, 100), publish(rig, 1000)];
  // The stand-in renders each packument once, which is not to be timed.
  await Promise.all([own(100, small, "warm"), own(1000, large, "warm"), npm(large, "warm")]);
  const times: number[][] = [[], [], [], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    const row = [
      await npm(large, `cache-${round}`),
      await own(1000, large, `store-${round}`),
      await npm(large, `cache-${round}`),
      await own(1000, large, `store-${round}`),
      await own(100, small, `store-${round}`),
    ];
    for (const [index, ms] of row.entries()) times[index]?.push(ms);
  }
  const [npmFirst = 0, first = 0, npmRepeat = 0, repeat = 0, tenth = 0] = times.map((each) =>
    percentile(each, 0.5),
  );
  const speed = (name: string, ours: number, theirs: number, least: number): Result => ({
    name,
    measured: `${(theirs / ours).toFixed(2)}× as fast (${Math.round(ours)} against ${Math.round(theirs)} ms)`,
    target: `at least ${least}× \`npm audit\` plus \`npm outdated\``,
    outcome: verdict(theirs / ours >= least),
  });
  return [
    speed("`pkgstats project` on 1,000 packages, the first time", first, npmFirst, 1),
    speed("`pkgstats project` on 1,000 packages, again", repeat, npmRepeat, 3),
    costRatio("A first report on 1,000 packages, against 100", first, tenth, 12),
  ];
}

/** Each project has 200 packages. Five of them hold the package that is asked about, in both stores. */
async function usage(rig: Rig): Promise<Result[]> {
  const [common, rare] = ["common", "rare"].map((prefix) =>
    parseProject(Buffer.from(lockFileOf(graphOf(200, prefix)))),
  );
  const urls: string[] = [];
  for (const count of [500, 5]) {
    const own = { PKGSTATS_DATABASE: join(rig.env.HOME ?? "", `saved-${count}.db`), PKGSTATS_OFFLINE: "on" };
    const ctx = await openContext(
      await loadSettings({ env: { ...rig.env, ...own }, cwd: rig.env.HOME ?? "" }),
    );
    for (let index = 0; index < count; index++)
      await saveProject(ctx, `app-${index}`, index < 5 ? rare : common);
    await ctx.close();
    urls.push(`${(await rig.serve(own)).url}/api/v1/usage`);
  }
  const [many, few] = urls;
  const [large = 0, small = 0, everywhere = 0] = await medianTimes(
    [`${many}/rare-99`, `${few}/rare-99`, `${many}/common-99`],
    150,
  );
  const result = costRatio("`usage` over 500 saved projects, against 5", large, small, 3);
  return [{ ...result, measured: `${result.measured}; ${everywhere.toFixed(1)} ms when 495 of them match` }];
}

export const run: Benchmark = () => withRig(async (rig) => [...(await reports(rig)), ...(await usage(rig))]);
