// Work that several callers share, and work that goes on after its caller has been answered.
import { BACKGROUND } from "../../runtime/flights.ts";
import { orAfter } from "../../runtime/waiting.ts";
import { StoreError } from "../../store/database.ts";
import type { Context } from "../context.ts";

const MOST_UNDER_WAY = 2000;
const WRITE_WAIT_MS = 500;

type Work<T> = (ctx: Context) => Promise<T>;

/** Keeps hold of a promise that its caller may stop waiting for, so that a shutdown can. */
export function track<T>(ctx: Context, promise: Promise<T>): Promise<T> {
  const settled = promise.catch(() => {}).finally(() => ctx.inFlight.delete(settled));
  ctx.inFlight.add(settled);
  return promise;
}

/** Callers with the same key share one run. */
export const singleFlight = <T>(ctx: Context, key: string, work: Work<T>): Promise<T> =>
  ctx.flights.join(key, ctx.urgency, (urgency, linger) => track(ctx, work({ ...ctx, urgency, linger })));

export const inBackground = (ctx: Context): Context => ({
  ...ctx,
  urgency: BACKGROUND,
  whenStale: "wait",
  loaded: undefined,
});

/** Starts work that nobody waits for. When too much is under way it is dropped, and a later request starts it. */
export function runInBackground(ctx: Context, key: string, work: Work<unknown>): void {
  if (ctx.stopping.aborted || ctx.flights.has(key) || ctx.inFlight.size >= MOST_UNDER_WAY) return;
  singleFlight(inBackground(ctx), key, work).catch((error: unknown) => {
    if (!ctx.stopping.aborted) ctx.log.warn({ err: error }, "Background work failed.");
  });
}

/** A write that only saves asking again. A visitor is answered even if the store is full, read-only or locked. */
export async function writeBestEffort(ctx: Context, write: Promise<unknown>): Promise<void> {
  const attempt = track(ctx, write).catch((error: unknown) => {
    if (!(error instanceof StoreError)) throw error;
    if (ctx.memory.has("write failure")) return;
    ctx.memory.set("write failure", error, { ttl: 60_000 });
    ctx.log.warn({}, `${error.message} New answers are not being kept.`);
  });
  ctx.linger?.(attempt);
  await orAfter(attempt, ctx.whenStale === "wait" ? Number.POSITIVE_INFINITY : WRITE_WAIT_MS, undefined);
}

/** Resolves once nothing is under way. */
export async function settle(ctx: Context): Promise<void> {
  while (ctx.inFlight.size > 0) await Promise.all(ctx.inFlight);
}
