// Work that several callers share, and work that goes on after its caller has been answered.

import { BACKGROUND } from "../../runtime/flights.ts";
import { adoptReads, noReads, recordingReads } from "../../runtime/reads.ts";
import { orAfter } from "../../runtime/waiting.ts";
import { StoreError } from "../../store/database.ts";
import type { Context } from "../context.ts";
import { defineMemo } from "./memo.ts";

const MOST_IN_FLIGHT = 2000;
const WRITE_WAIT_MS = 500;

const warned = defineMemo<true>({ ttlMs: 60_000 });

const givenUp = defineMemo<Set<Promise<unknown>>>({ ttlMs: 600_000 });

type Work<T> = (ctx: Context) => Promise<T>;

/** Keeps hold of a promise that its caller may stop waiting for, so that a shutdown can. */
export function track<T>(ctx: Context, promise: Promise<T>): Promise<T> {
  const settled = promise.catch(() => {}).finally(() => ctx.inFlight.delete(settled));
  ctx.inFlight.add(settled);
  return promise;
}

/** Callers with the same key share one run, and each has read what it read. */
export async function singleFlight<T>(ctx: Context, key: string, work: Work<T>): Promise<T> {
  const { value, reads } = await ctx.flights.join(key, ctx.urgency, async (urgency, linger) => {
    const own = noReads();
    const result = recordingReads(own, () => work({ ...ctx, urgency, linger }));
    return { value: await track(ctx, result), reads: own };
  });
  adoptReads(reads);
  return value;
}

export const inBackground = (ctx: Context): Context => ({
  ...ctx,
  urgency: BACKGROUND,
  whenStale: "wait",
  loaded: undefined,
});

/** Starts work that nobody waits for. When too much is under way it is dropped, and a later request starts it. */
export function runInBackground(ctx: Context, key: string, work: Work<unknown>): void {
  if (ctx.stopping.aborted || ctx.flights.has(key) || ctx.inFlight.size >= MOST_IN_FLIGHT) return;
  recordingReads(undefined, () => singleFlight(inBackground(ctx), key, work)).catch((error: unknown) => {
    if (!ctx.stopping.aborted) ctx.log.warn({ err: error }, "Background work failed.");
  });
}

/** Whether an optional write has been given up on, and still waits for the store. */
export const isStoreBusy = (ctx: Pick<Context, "store">): boolean =>
  Boolean(givenUp(ctx).get("writes")?.size);

/** Once one write has waited in vain, as for another process's import, those behind it do not wait at all. */
async function waitUnlessBusy(ctx: Context, write: Promise<unknown>, ms: number): Promise<void> {
  const ended = write.then(() => true);
  if (await orAfter(ended, isStoreBusy(ctx) ? 0 : ms, false)) return;
  const writes = givenUp(ctx).get("writes") ?? new Set();
  givenUp(ctx).set("writes", writes.add(ended));
  ended.finally(() => writes.delete(ended)).catch(() => {});
}

/** A write that only saves asking again. A visitor is answered even if the store is full, read-only or locked. */
export async function writeBestEffort(ctx: Context, write: Promise<unknown>): Promise<void> {
  const attempt = track(ctx, write).catch((error: unknown) => {
    if (!(error instanceof StoreError)) throw error;
    if (warned(ctx).has("write")) return;
    warned(ctx).set("write", true);
    ctx.log.warn({}, `${error.message} New answers are not being kept.`);
  });
  ctx.linger?.(attempt);
  if (ctx.optionalWriteMs !== undefined) return waitUnlessBusy(ctx, attempt, ctx.optionalWriteMs);
  await orAfter(attempt, ctx.whenStale === "wait" ? Number.POSITIVE_INFINITY : WRITE_WAIT_MS, undefined);
}

/** Resolves once nothing is under way. */
export async function settle(ctx: Context): Promise<void> {
  while (ctx.inFlight.size > 0) await Promise.all(ctx.inFlight);
}
