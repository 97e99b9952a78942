// A first bundle size, against `npm install` plus esbuild on the same stand-in. Both start with nothing stored.
import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { installedBuilders } from "../test/stand-ins/installed.ts";
import type { Benchmark } from "./result.ts";
import { percentile, type Rig, timedGet, verdict, withRig } from "./rig.ts";
import { bundleInstalled } from "./trials/installed-bundle.ts";

/** From no dependencies to dozens. */
const NAMES = ["preact", "semver", "markdown-it", "d3-shape", "remark-parse"];
const LEAST_RATIO = 2;

async function timeNpm({ up, env }: Rig, name: string): Promise<{ ms: number; gzipped: number | null }> {
  const cwd = join(env.HOME ?? "", name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier"];
  const args = ["install", name, "--registry", up.registry.url, "--cache", join(cwd, "cache"), ...flags];
  const start = performance.now();
  await promisify(execFile)("npm", args, { cwd, env: { ...env, PATH: process.env.PATH } });
  const gzipped = await bundleInstalled(join(cwd, "node_modules", name));
  return { ms: performance.now() - start, gzipped };
}

/** On a server that has just started, so the thread's start and the install size are part of it. */
async function timeOurs({ serve, env }: Rig, name: string): Promise<{ ms: number; gzipped: number }> {
  const server = await serve({
    PKGSTATS_DATABASE: join(env.HOME ?? "", `${name}.db`),
    PKGSTATS_CHANGES_URL: "off",
  });
  const { ms, body } = await timedGet(`${server.url}/api/v1/bundle/${name}`);
  await server.stop();
  return { ms, gzipped: JSON.parse(body.toString()).gzipped };
}

export const run: Benchmark = () =>
  withRig(async (rig) => {
    rig.up.add(installedBuilders());
    // The stand-in reads a package when it is first asked, which neither side should pay for.
    const scout = await rig.serve({ PKGSTATS_CHANGES_URL: "off" });
    for (const name of NAMES) await timedGet(`${scout.url}/api/v1/tree/${name}`);
    await scout.stop();
    const rows = [];
    for (const name of NAMES) {
      const [npm, ours] = [await timeNpm(rig, name), await timeOurs(rig, name)];
      if (!(Math.abs(ours.gzipped / (npm.gzipped ?? 0) - 1) <= 0.03))
        throw new Error(`${name} came to ${ours.gzipped} bytes here and ${npm.gzipped} by npm.`);
      rows.push({
        ratio: npm.ms / ours.ms,
        text: `${name} ${Math.round(ours.ms)} against ${Math.round(npm.ms)} ms`,
      });
    }
    const ratio = percentile(
      rows.map((row) => row.ratio),
      0.5,
    );
    return [
      {
        name: `A first bundle size against \`npm install\` plus esbuild, median of ${NAMES.length} packages`,
        measured: `${ratio.toFixed(1)}× as fast (${rows.map(({ text }) => text).join("; ")})`,
        target: `at least ${LEAST_RATIO}×`,
        outcome: verdict(ratio >= LEAST_RATIO),
      },
    ];
  });
