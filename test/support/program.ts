// The built program as a child process, for end-to-end tests and benchmarks.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { bundleViewer, ROOT } from "../../scripts/bundle.ts";

const LOOPBACK_ONLY = new URL("loopback-only.mjs", import.meta.url).href;

let built: Promise<string> | undefined;

/** `npm test` and `npm run bench` have just built it. A test run by itself builds its own copy. */
export function programPath(): Promise<string> {
  if (["test", "bench"].includes(process.env.npm_lifecycle_event ?? ""))
    return Promise.resolve(join(ROOT, "dist/pkgstats.js"));
  const folder = join(ROOT, ".cache", `program-${process.pid}`);
  built ??= bundleViewer(folder).then(() => {
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    return join(folder, "pkgstats.js");
  });
  return built;
}

export interface Running {
  child: ChildProcess;
  /** What it has printed so far. */
  output: { stdout: string; stderr: string };
  /** The exit status, or `null` if a signal ended it. */
  exited: Promise<number | null>;
}

/** `env` is its whole environment, as from `isolatedEnv`. It runs in `env.HOME`. `launcher` is a command to run it through. */
export async function spawnProgram(
  args: string[],
  env: Record<string, string>,
  launcher: string[] = [],
): Promise<Running> {
  const [command, ...rest] = [...launcher, process.execPath, "--import", LOOPBACK_ONLY, await programPath()];
  const child = spawn(command, [...rest, ...args], { env, cwd: env.HOME });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  return { child, output, exited: once(child, "close").then(([code]) => code) };
}

export async function runProgram(
  args: string[],
  env: Record<string, string>,
): Promise<{ status: number | null; stdout: string; stderr: string }> {
  const { output, exited } = await spawnProgram(args, env);
  return { status: await exited, ...output };
}

export interface Serving extends Running {
  url: string;
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Resolves once the server has printed its address. */
export async function serveProgram(
  env: Record<string, string>,
  args: string[] = [],
  launcher: string[] = [],
): Promise<Serving> {
  const running = await spawnProgram(["serve", ...args], env, launcher);
  const { child, output, exited } = running;
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout?.on("data", () => {
      const address = /running at (http:\/\/[^\s"]+)/.exec(output.stdout)?.[1];
      if (address) resolve(address.replace("localhost", "127.0.0.1"));
    });
    exited.then(() => reject(new Error(`The server stopped: ${output.stderr}${output.stdout}`)));
  });
  return {
    ...running,
    url,
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
  };
}
