// pkgstats serve: the site and its jobs, in the foreground until a signal stops them.
import type { FastifyInstance } from "fastify";
import { loadSettings } from "../../config/settings.ts";
import { startJobs } from "../../jobs/schedule.ts";
import { openContext } from "../../services/wiring.ts";
import { readBuiltAssets } from "../../web/assets.ts";
import { refuseUnsafeExposure } from "../../web/http/guards/access.ts";
import { createMetrics } from "../../web/metrics.ts";
import { withOutageLog } from "../../web/outage-log.ts";
import { startServer } from "../../web/server.ts";
import { openInBrowser } from "../program/browser.ts";
import type { Call } from "../program/call.ts";
import { createServerLog } from "../program/server-log.ts";
import { stopSignal } from "../program/signals.ts";
import { rethrowAsUsage } from "../program/usage.ts";

// Container runtimes kill ten seconds after SIGTERM, and the store must be closed by then.
const DRAIN_MS = 8000;
const SWEEP_MS = 50;

/** Takes no new connections, and ends each open one as soon as its request is answered. */
async function drain(app: FastifyInstance): Promise<void> {
  const sweep = setInterval(() => app.server.closeIdleConnections(), SWEEP_MS);
  const cutOff = setTimeout(() => app.server.closeAllConnections(), DRAIN_MS);
  await app.close().finally(() => {
    clearInterval(sweep);
    clearTimeout(cutOff);
  });
}

export async function run({ options, sources }: Call<{ open?: boolean }>): Promise<void> {
  const stopped = stopSignal();
  const settings = await loadSettings(sources);
  refuseUnsafeExposure(settings);
  const log = await createServerLog(settings.logLevel ?? "info", options.json);
  const metrics = createMetrics();
  const ctx = await openContext(settings, { log, meter: withOutageLog(metrics, log) });
  try {
    const { app, url } = await startServer(ctx, { assets: readBuiltAssets(), metrics });
    const jobs = await startJobs(ctx, { linkTo: (path) => (settings.publicUrl ?? url) + path }).catch(
      rethrowAsUsage,
    );
    // The address is printed at every level: with port 0 there is no other way to learn it.
    log.child({}, { level: "info" }).info(`Pkg Stats is running at ${url}`);
    if (options.open) openInBrowser(url, log);
    if (!settings.offline) ctx.renderer.keepReady();
    log.info(`Stopping on ${await stopped}.`);
    await Promise.all([drain(app), jobs.stop()]);
  } finally {
    await ctx.close();
  }
}
