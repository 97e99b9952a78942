// What every use case runs on. `wiring.ts` makes one; `with…` derive from it.
import type { LRUCache } from "lru-cache";
import type { Settings } from "../config/settings.ts";
import { scopeOf } from "../model/package/names.ts";
import type { Renderer } from "../readme/renderer.ts";
import type { Flights, Linger, Urgency } from "../runtime/flights.ts";
import type { Log, Meter } from "../runtime/observer.ts";
import type { Store } from "../store/store.ts";
import type { Upstreams } from "../upstream/upstreams.ts";

export interface Context {
  settings: Settings;
  store: Store;
  upstreams: Upstreams;
  renderer: Renderer;
  now(): number;
  log: Log;
  meter: Meter;
  flights: Flights;
  /** Work that goes on behind requests. */
  inFlight: Set<Promise<unknown>>;
  /** Short-lived notes in this process's memory, such as recent failures. */
  memory: LRUCache<string, object>;
  /** Aborted when the program is stopping. */
  stopping: AbortSignal;
  urgency: Urgency;
  /** Set inside shared work. */
  linger?: Linger;
  /** A page takes a stale answer and refreshes it behind; a job or a command waits for the fresh one. */
  whenStale: "refresh-behind" | "wait";
  /** Within one job, each stored resource is loaded once. */
  loaded?: Map<string, Promise<unknown>>;
}

export const withFreshAnswers = (ctx: Context): Context => ({ ...ctx, whenStale: "wait" });

export const withOneLoadEach = (ctx: Context): Context => ({ ...ctx, loaded: ctx.loaded ?? new Map() });

export const isPrivateScope = ({ settings }: Context, scope: string | null): boolean =>
  scope !== null && settings.privateScopes.includes(scope.toLowerCase());

export const isPrivate = (ctx: Context, name: string): boolean => isPrivateScope(ctx, scopeOf(name));

/** For what changes slowly or is costly to ask: six hours by default. */
export const slowRefreshMs = ({ settings }: Context): number => settings.refreshMs * 24;
