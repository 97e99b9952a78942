// The one place where the parts are put together, clock included.

import type { Settings } from "../config/settings.ts";
import { createLocalPacer } from "../model/pacer.ts";
import { createRenderer } from "../readme/renderer.ts";
import { createFlights, VISITOR } from "../runtime/flights.ts";
import { type Log, type Meter, NO_METER, SILENT_LOG } from "../runtime/observer.ts";
import { createPool, type Pool } from "../runtime/pool.ts";
import { orAfter } from "../runtime/waiting.ts";
import { openStore } from "../store/store.ts";
import { createPrivacy } from "../upstream/privacy.ts";
import { createUpstreams } from "../upstream/upstreams.ts";
import type { Context } from "./context.ts";
import { isStoreBusy, settle } from "./resources/background.ts";

const SETTLE_MS = 5000;

export interface Wiring {
  now?: () => number;
  log?: Log;
  meter?: Meter;
  /** One that several contexts share. Its owner closes it. */
  pool?: Pool;
}

export interface OpenContext extends Context {
  /** Cancels upstream requests, lets writes under way finish, and closes the store. */
  close(): Promise<void>;
}

export async function openContext(settings: Settings, wiring: Wiring = {}): Promise<OpenContext> {
  const { now = Date.now, log = SILENT_LOG, meter = NO_METER, pool = createPool() } = wiring;
  const store = await openStore(settings.database, settings);
  const privacy = createPrivacy(settings, store.db.origins.lastConcealed);
  const stop = new AbortController();
  const ctx: Context = {
    settings,
    store,
    upstreams: createUpstreams(settings, {
      pacer: store.db.pacer ?? createLocalPacer(),
      meter,
      log,
      pool,
      privacy,
    }),
    privacy,
    pool,
    renderer: createRenderer(pool),
    now,
    log,
    meter,
    flights: createFlights(),
    inFlight: new Set(),
    stopping: stop.signal,
    urgency: VISITOR,
    whenStale: "revalidate-in-background",
  };
  return {
    ...ctx,
    async close() {
      if (stop.signal.aborted) return;
      stop.abort();
      ctx.upstreams.close();
      const closingPool = wiring.pool ? undefined : pool.close();
      await orAfter(settle(ctx), isStoreBusy(ctx) ? 0 : SETTLE_MS, undefined);
      await Promise.all([closingPool, store.db.close()]);
    },
  };
}
