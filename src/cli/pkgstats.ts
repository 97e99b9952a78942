#!/usr/bin/env node
import { loadSettings } from "../config/settings.ts";
import { openContext } from "../services/wiring.ts";
import { readBuiltAssets } from "../web/assets.ts";
import { createMetrics } from "../web/metrics.ts";
import { startServer } from "../web/server.ts";

const metrics = createMetrics();
const ctx = await openContext(await loadSettings({ env: process.env, cwd: process.cwd() }), {
  meter: metrics,
  log: console,
});
const { url } = await startServer(ctx, { assets: readBuiltAssets(), metrics });
console.log(`Pkg Stats is running at ${url}`);
