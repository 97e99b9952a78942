// What every use case runs on. `wiring.ts` makes one; `with…` derive from it.

import type { Settings } from "../config/settings.ts";
import type { Renderer } from "../readme/renderer.ts";
import type { Flights, Linger, Urgency } from "../runtime/flights.ts";
import type { Log, Meter } from "../runtime/observer.ts";
import type { Pool } from "../runtime/pool.ts";
import type { Store } from "../store/store.ts";
import type { Privacy } from "../upstream/privacy.ts";
import type { Upstreams } from "../upstream/upstreams.ts";

export interface Context {
  settings: Settings;
  store: Store;
  upstreams: Upstreams;
  privacy: Privacy;
  pool: Pool;
  renderer: Renderer;
  now(): number;
  log: Log;
  meter: Meter;
  flights: Flights;
  /** Work that goes on behind requests. */
  inFlight: Set<Promise<unknown>>;
  /** Aborted when the program is stopping. */
  stopping: AbortSignal;
  urgency: Urgency;
  /** Set inside shared work. */
  linger?: Linger;
  /** A page takes a stale answer and refreshes it behind; a job or a command waits for the fresh one. */
  whenStale: "revalidate-in-background" | "wait";
  /** Set for a command that can print its answer without storing it: how long it waits for a busy store. */
  optionalWriteMs?: number;
  /** Within one job, each stored resource is loaded once. */
  loaded?: Map<string, Promise<unknown>>;
}

export const withFreshAnswers = (ctx: Context): Context => ({ ...ctx, whenStale: "wait" });

export const withMemoizedLoads = (ctx: Context): Context => ({ ...ctx, loaded: ctx.loaded ?? new Map() });

export const isPrivateScope = (ctx: Context, scope: string | null): boolean =>
  ctx.privacy.isPrivateScope(scope);

export const isPrivate = (ctx: Context, name: string): boolean => ctx.privacy.isPrivate(name);

// Replicas' clocks differ a little.
const CLOCK_SKEW_MS = 5000;

/** What is dated in the future was stored under a wrong clock, and is older than any limit. */
export function ageOf({ now }: Pick<Context, "now">, at: number): number {
  const age = now() - at;
  return age < -CLOCK_SKEW_MS ? Number.POSITIVE_INFINITY : Math.max(age, 0);
}

/** For what changes slowly or is costly to ask: six hours by default. */
export const slowRefreshMs = ({ settings }: Context): number => settings.refreshMs * 24;
