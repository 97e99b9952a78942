// The built server on the stand-ins, and the measures that benchmarks share.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { Agent, get } from "node:http";
import { startUpstreams, type Upstreams } from "../test/stand-ins/upstreams.ts";
import { type Serving, serveProgram } from "../test/support/program.ts";
import { isolatedEnv, scratchFolder } from "../test/support/settings.ts";
import type { Result } from "./result.ts";

export interface Rig {
  up: Upstreams;
  env: Record<string, string>;
  /** Starts the built server, which is stopped when the rig is. */
  serve(env?: Record<string, string>): Promise<Serving>;
}

export async function withRig<T>(work: (rig: Rig) => Promise<T>): Promise<T> {
  const up = await startUpstreams();
  const folder = scratchFolder();
  const env = isolatedEnv(folder, { ...up.env, PKGSTATS_REFRESH_MINUTES: "600" });
  const servers: Serving[] = [];
  async function serve(more: Record<string, string> = {}): Promise<Serving> {
    const server = await serveProgram({ ...env, ...more });
    servers.push(server);
    return server;
  }
  try {
    return await work({ up, env, serve });
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
    await up.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

const agent = new Agent({ keepAlive: true });

/** One GET on a kept-alive connection, with far less overhead than `fetch`. */
export function timedGet(url: string): Promise<{ ms: number; status: number; body: Buffer }> {
  const start = performance.now();
  return new Promise((resolve, reject) => {
    get(url, { agent }, (response) => {
      const chunks: Buffer[] = [];
      response.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
      response.on("end", () =>
        resolve({
          ms: performance.now() - start,
          status: response.statusCode ?? 0,
          body: Buffer.concat(chunks),
        }),
      );
    }).on("error", reject);
  });
}

let visits = 0;

/** The same page at an address that the page cache has never seen. */
export const uncached = (url: string): string => `${url}${url.includes("?") ? "&" : "?"}visit=${visits++}`;

export const percentile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.min(Math.floor(values.length * share), values.length - 1)] ??
  Number.NaN;

export const residentMegabytes = (pid: number | undefined): number =>
  (Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) * 1024) / 1e6;

export const verdict = (met: boolean): Result["outcome"] => (met ? "met" : "missed");
