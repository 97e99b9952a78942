// A stored `pkgstats pkg:<name>`, against an empty Node and against `npm view` on the same stand-in.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { addSampleWorld, SAMPLE } from "../test/sample/world.ts";
import { programPath } from "../test/support/program.ts";
import type { Benchmark } from "./result.ts";
import { percentile, verdict, withRig } from "./rig.ts";

const ROUNDS = 21;

export const run: Benchmark = () =>
  withRig(async ({ up, env: settings }) => {
    addSampleWorld(up, Date.now());
    const name = SAMPLE.flagship;
    const env = { ...settings, PATH: process.env.PATH, COLUMNS: "80" };
    const npmFlags = ["--registry", up.registry.url, "--no-update-notifier"];
    const commands = {
      node: [process.execPath, "-e", "0"],
      npm: ["npm", "view", name, ...npmFlags],
      pkgstats: [process.execPath, await programPath(), `pkg:${name}`],
    };
    const requests = (): number => up.services.flatMap((service) => service.requests).length;

    async function time(which: keyof typeof commands): Promise<number> {
      const [file = "", ...args] = commands[which];
      const start = performance.now();
      const { stdout } = await promisify(execFile)(file, args, { env, cwd: settings.HOME });
      const ms = performance.now() - start;
      if (which !== "node" && !stdout.includes(name)) throw new Error(`${which} did not show ${name}.`);
      return ms;
    }

    // Fills the store, and npm's cache.
    for (const which of ["pkgstats", "npm"] as const) await time(which);
    const times = { node: [] as number[], npm: [] as number[], pkgstats: [] as number[] };
    for (let round = 0; round < ROUNDS; round++) {
      times.node.push(await time("node"));
      times.npm.push(await time("npm"));
      const before = requests();
      times.pkgstats.push(await time("pkgstats"));
      if (requests() > before) throw new Error("A stored package was fetched again.");
    }
    const [node = 0, npm = 0, own = 0] = Object.values(times).map((each) => percentile(each, 0.5));
    const against = (ms: number, what: string): string =>
      `${(own / ms).toFixed(2)}× ${what} (${Math.round(ms)} ms)`;
    return [
      {
        name: "A stored `pkgstats pkg:<name>`, median",
        measured: `${Math.round(own)} ms: ${against(node, "`node -e 0`")}, ${against(npm, "`npm view`")}`,
        target: "at most 3× `node -e 0` or 0.5× `npm view`",
        outcome: verdict(own <= Math.max(3 * node, npm / 2)),
      },
    ];
  });
