// Prometheus metrics. Labels hold route patterns and service names, never a package's name.
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Meter } from "../runtime/observer.ts";
import type { Context } from "../services/context.ts";

export interface Metrics extends Meter {
  request(route: string, status: number, seconds: number): void;
  report(ctx: Context): Promise<{ type: string; body: string }>;
}

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];

export function createMetrics(): Metrics {
  const registry = new Registry();
  const metric = (
    name: string,
    help: string,
    labelNames: string[],
  ): { name: string; help: string; labelNames: string[]; registers: Registry[] } => ({
    name: `pkgstats_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  const requests = new Histogram({
    ...metric("request_seconds", "Time to answer a request.", ["route", "status"]),
    buckets: SECONDS,
  });
  const upstream = new Histogram({
    ...metric("upstream_seconds", "Time of a call to an upstream.", ["service"]),
    buckets: SECONDS,
  });
  const calls = new Counter(
    metric("upstream_calls_total", "Calls to upstreams. Any outcome but ok is an error.", [
      "service",
      "outcome",
    ]),
  );
  const reads = new Counter(
    metric("store_reads_total", "Reads of the store and the page cache.", ["kind", "result"]),
  );
  const queued = new Gauge(metric("queue_depth", "Requests waiting for an upstream.", ["service"]));
  const inFlight = new Gauge(metric("work_under_way", "Fetches and writes under way.", []));
  let watchingProcess = false;
  return {
    request: (route, status, seconds) => requests.observe({ route, status }, seconds),
    storeRead: (kind, result) => reads.inc({ kind, result }),
    upstreamCall(service, outcome, seconds) {
      calls.inc({ service, outcome });
      upstream.observe({ service }, seconds);
    },
    async report(ctx) {
      // These keep timers running, so they start only when someone scrapes.
      if (!watchingProcess) collectDefaultMetrics({ register: registry });
      watchingProcess = true;
      for (const gate of ctx.upstreams.gates) queued.set({ service: gate.id }, gate.depth());
      inFlight.set(ctx.inFlight.size);
      return { type: registry.contentType, body: await registry.metrics() };
    },
  };
}
