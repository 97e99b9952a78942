// esbuild is a child process, out of reach of the pool's limits. Each task gets one of its own, confined here.
import childProcess, { type ChildProcess } from "node:child_process";
import { mkdtempSync, rmdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import esbuild from "esbuild";
import { formatBytes } from "../../model/text/format.ts";
import { AnalysisPastLimit } from "../past-limit.ts";

export interface ProcessLimits {
  /** By the clock, with the downloads of dependencies. */
  timeMs: number;
  memoryBytes: number;
}

const IS_WINDOWS = process.platform === "win32";

/** Limits that the kernel holds, even if this thread is ended first. */
function underLimits(command: string[], { timeMs, memoryBytes }: ProcessLimits): string[] {
  const limits = `ulimit -c 0; ulimit -t ${Math.ceil(timeMs / 1000)}; ulimit -d ${Math.ceil(memoryBytes / 1024)}`;
  return IS_WINDOWS ? command : ["/bin/sh", "-c", `${limits}; exec "$@"`, "esbuild", ...command];
}

/** esbuild's API takes no options for its process, so `spawn` is replaced for the one call that starts it. */
function start(cwd: string, limits: ProcessLimits): ChildProcess {
  const { spawn } = childProcess;
  let child: ChildProcess | undefined;
  childProcess.spawn = ((program: string, args: string[]) => {
    const [command = program, ...rest] = underLimits([program, ...args], limits);
    const env = { GOMAXPROCS: "2", GOMEMLIMIT: String(Math.floor(limits.memoryBytes * 0.6)) };
    child = spawn(command, rest, { cwd, env, windowsHide: true, stdio: ["pipe", "pipe", "ignore"] });
    return child;
  }) as typeof spawn;
  try {
    void esbuild.initialize({});
  } finally {
    childProcess.spawn = spawn;
  }
  if (!child) throw new Error("esbuild was already running, so it could not be confined.");
  return child;
}

/**
 * Runs `task` with esbuild started, and returns only once the process has ended. One task at a time in a thread.
 *
 * esbuild expands `require("../" + name)` on the real disk without asking plugins, from its working directory. That
 * directory is removed as soon as the process is in it, so every such path fails at its first step.
 */
export async function withEsbuild<T>(
  limits: ProcessLimits,
  task: (folder: string) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "pkgstats-esbuild-"));
  let child: ChildProcess;
  try {
    child = start(folder, limits);
  } finally {
    if (!IS_WINDOWS) rmdirSync(folder);
  }
  const ended = new Promise<Error | null>((resolve) =>
    child.once("exit", () => resolve(null)).once("error", resolve),
  );
  const tooLong = new AnalysisPastLimit(
    `Bundling it takes over the limit of ${limits.timeMs / 1000} seconds.`,
  );
  const tooLarge = new AnalysisPastLimit(
    `Bundling it needs over the limit of ${formatBytes(limits.memoryBytes)} of memory.`,
  );
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      timer = setTimeout(reject, limits.timeMs, tooLong);
      // Go ends with status 2 when it is refused memory, and the kernel sends a signal when its time is used up.
      const died = (error: Error | null): void =>
        reject(
          error ?? (child.signalCode === "SIGXCPU" || child.signalCode === "SIGKILL" ? tooLong : tooLarge),
        );
      void ended.then(died);
      task(folder).then(resolve, (error: Error) => {
        // For a closed pipe, the way in which the process ended tells more.
        if (!/^The service (?:was stopped|is no longer running)/.test(error.message)) reject(error);
      });
    });
  } finally {
    clearTimeout(timer);
    child.kill("SIGKILL");
    child.ref();
    await ended;
    await esbuild.stop();
    if (IS_WINDOWS) rmdirSync(folder);
  }
}
