// The real download-counts, fetched once by npm and then served from the stand-in.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { extract } from "tar";
import { ROOT } from "../../scripts/bundle.ts";
import { aPackage } from "../../test/builders/package.ts";
import { programPath, runProgram } from "../../test/support/program.ts";
import type { Rig } from "../rig.ts";

const VERSION = "2.20260301.0";
const FOLDER = join(ROOT, ".cache", "download-counts");
const TARBALL = join(FOLDER, `download-counts-${VERSION}.tgz`);
const COUNTS = join(FOLDER, "package", "counts.json");

const REPORT_USAGE = `--import "data:text/javascript,process.on('exit',()=>console.error('usage',JSON.stringify(process.resourceUsage())))"`;

export interface Cost {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

export async function serveDownloadCounts({ up }: Rig): Promise<void> {
  if (!existsSync(COUNTS)) {
    mkdirSync(FOLDER, { recursive: true });
    execFileSync("npm", ["pack", `download-counts@${VERSION}`, "--silent"], { cwd: FOLDER });
    await extract({ file: TARBALL, cwd: FOLDER });
  }
  up.add(aPackage("download-counts").version(VERSION).tarball(readFileSync(TARBALL)));
  up.registry.prepare("download-counts");
  // Any build happens now, and not within a timed import.
  await programPath();
}

/** `JSON.parse` alone, in a process of its own, with the text already read. */
export function timeBareParse(): Omit<Cost, "megabytes"> {
  const script = `const text = require("node:fs").readFileSync(process.argv[1], "utf8");
    const [start, before] = [performance.now(), process.cpuUsage()];
    JSON.parse(text);
    const { user, system } = process.cpuUsage(before);
    console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, cpuSeconds: (user + system) / 1e6 }));`;
  return JSON.parse(execFileSync(process.execPath, ["-e", script, COUNTS], { encoding: "utf8" }));
}

/** The command from its start to its exit, the download included. */
export async function timeCatalogueImport({ env }: Rig, ...options: string[]): Promise<Cost> {
  const start = performance.now();
  const { status, stderr } = await runProgram(["import", "npm:download-counts", ...options], {
    ...env,
    NODE_OPTIONS: REPORT_USAGE,
  });
  if (status !== 0) throw new Error(`The import failed: ${stderr}`);
  const usage = JSON.parse([...stderr.matchAll(/^usage (.*)/gm)].at(-1)?.[1] ?? "");
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: (usage.maxRSS * 1024) / 1e6,
  };
}

/** The most downloaded first. */
export function countsFrom(least: number): [name: string, month: number][] {
  const all = readFileSync(COUNTS, "utf8").matchAll(/"([^"]+)":(\d+)/g);
  const counts: [string, number][] = [];
  for (const [, name, month] of all) if (Number(month) >= least) counts.push([name, Number(month)]);
  return counts.sort((a, b) => b[1] - a[1]);
}
