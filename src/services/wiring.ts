// The one place where the parts are put together, clock included.
import { LRUCache } from "lru-cache";
import type { Settings } from "../config/settings.ts";
import { createLocalPacer } from "../model/pacer.ts";
import { createRenderer } from "../readme/renderer.ts";
import { createFlights, VISITOR } from "../runtime/flights.ts";
import { type Log, type Meter, NO_METER, SILENT_LOG } from "../runtime/observer.ts";
import { orAfter } from "../runtime/waiting.ts";
import { openStore } from "../store/store.ts";
import { createUpstreams } from "../upstream/upstreams.ts";
import type { Context } from "./context.ts";
import { settle } from "./resources/background.ts";

const SETTLE_MS = 5000;

export interface Wiring {
  now?: () => number;
  log?: Log;
  meter?: Meter;
}

export interface OpenContext extends Context {
  /** Cancels upstream requests, lets writes under way finish, and closes the store. */
  close(): Promise<void>;
}

export async function openContext(settings: Settings, wiring: Wiring = {}): Promise<OpenContext> {
  const { now = Date.now, log = SILENT_LOG, meter = NO_METER } = wiring;
  const store = await openStore(settings.database);
  const stop = new AbortController();
  const ctx: Context = {
    settings,
    store,
    upstreams: createUpstreams(settings, { pacer: store.db.pacer ?? createLocalPacer(), meter, log }),
    renderer: createRenderer(),
    now,
    log,
    meter,
    flights: createFlights(),
    inFlight: new Set(),
    memory: new LRUCache({ max: 5000, ttl: 60_000, ttlAutopurge: true }),
    stopping: stop.signal,
    urgency: VISITOR,
    whenStale: "refresh-behind",
  };
  return {
    ...ctx,
    async close() {
      if (stop.signal.aborted) return;
      stop.abort();
      await ctx.upstreams.close();
      await orAfter(settle(ctx), SETTLE_MS, undefined);
      await Promise.all([ctx.renderer.close(), store.db.close()]);
    },
  };
}
