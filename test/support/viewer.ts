// The real app in this process, on a throwaway store and the stand-ins. Everything is closed after the test.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FastifyInstance } from "fastify";
import { parseHTML } from "linkedom";
import { onTestFinished } from "vitest";
import { buildAsset } from "../../scripts/bundle.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { type Log, SILENT_LOG } from "../../src/runtime/observer.ts";
import { createPool } from "../../src/runtime/pool.ts";
import { settle } from "../../src/services/resources/background.ts";
import { type OpenContext, openContext } from "../../src/services/wiring.ts";
import { type Assets, createAssets } from "../../src/web/assets.ts";
import { createMetrics } from "../../src/web/metrics.ts";
import { startServer } from "../../src/web/server.ts";
import type { PackageBuilder } from "../builders/package.ts";
import { startUpstreams, type Upstreams } from "../stand-ins/upstreams.ts";
import { aDatabase } from "./database.ts";
import { isolatedEnv, scratchFolder } from "./settings.ts";

/** A Wednesday. The stand-ins have counted through the day before. */
export const NOW = "2026-06-17T12:00:00Z";

export interface Clock {
  now(): number;
  advance(ms: number): void;
}

export interface ViewerOptions {
  packages?: (PackageBuilder | PackageBuilder[])[];
  /** PKGSTATS_… variables, laid over those that point at the stand-ins. An empty one unsets. */
  env?: Record<string, string>;
  npmrc?: string;
  now?: string;
  /** To share with another viewer. */
  up?: Upstreams;
  clock?: Clock;
  log?: Log;
}

export interface Viewer {
  url: string;
  app: FastifyInstance;
  ctx: OpenContext;
  up: Upstreams;
  clock: Clock;
  /** Does not follow redirects. */
  fetch(path: string, init?: RequestInit): Promise<Response>;
  /** The JSON of `/api/v1` + path. */
  // biome-ignore lint/suspicious/noExplicitAny: tests read any field of an answer
  api(path: string): Promise<any>;
  /** Follows redirects. `text` is that of <main>, with white space folded. */
  page(
    path: string,
  ): Promise<{ status: number; url: string; html: string; text: string; document: Document }>;
  /** Waits for work that goes on behind requests. */
  settle(): Promise<void>;
  close(): Promise<void>;
}

let assets: Assets | undefined;

/** One for a whole test file, since starting a thread from source takes most of a second. */
const pool = createPool();

export function aClock(start: string = NOW): Clock {
  let instant = Date.parse(start);
  return {
    now: () => instant,
    advance(ms) {
      instant += ms;
    },
  };
}

/** Failures of our own are printed, since a test would otherwise see only a 500. */
const LOUD_ERRORS: Log = { ...SILENT_LOG, error: (fields, message) => console.error(message, fields) };

/** Call inside a test. */
export async function startViewer(options: ViewerOptions = {}): Promise<Viewer> {
  const clock = options.clock ?? aClock(options.now);
  const up = options.up ?? (await startUpstreams({ now: clock.now }));
  up.add(...(options.packages ?? []));
  const folder = scratchFolder();
  const database = options.env?.PKGSTATS_DATABASE ?? (await aDatabase());
  let stop = async (): Promise<void> => {};
  onTestFinished(async () => {
    await stop();
    if (!options.up) await up.close();
    rmSync(folder, { recursive: true, force: true });
  });

  writeFileSync(join(folder, "user.npmrc"), options.npmrc ?? "");
  const env = isolatedEnv(folder, { ...up.env, ...options.env, PKGSTATS_DATABASE: database });
  const metrics = createMetrics();
  const ctx = await openContext(await loadSettings({ env, cwd: folder }), {
    now: clock.now,
    meter: metrics,
    pool,
    log: options.log ?? LOUD_ERRORS,
  });
  stop = ctx.close;
  assets ??= createAssets(buildAsset);
  const { app, url } = await startServer(ctx, { assets, metrics });
  stop = async () => {
    app.server.closeAllConnections();
    await app.close();
    await ctx.close();
  };
  const base = url.replace("localhost", "127.0.0.1");

  return {
    url: base,
    app,
    ctx,
    up,
    clock,
    close: stop,
    settle: () => settle(ctx),
    fetch: (path, init) => fetch(base + path, { redirect: "manual", ...init }),
    api: async (path) => (await fetch(`${base}/api/v1${path}`)).json(),
    async page(path) {
      const response = await fetch(base + path);
      const html = await response.text();
      const { document } = parseHTML(html);
      const text = (document.querySelector("main")?.textContent ?? "").replace(/\s+/g, " ");
      return { status: response.status, url: response.url.slice(base.length), html, text, document };
    },
  };
}
