// Store first, upstream second: the rule behind every use case.
import { found, type Lookup } from "../../model/lookup.ts";
import { type Address, documentRow, type Stored } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { runInBackground, singleFlight, writeBestEffort } from "./background.ts";
import { attempt, lastFailure } from "./failures.ts";

// "No such thing" is an answer too, but one that a publish can change at any moment.
const ABSENCE_HOLDS_MS = 60_000;

export interface Resource<T> {
  /** A stored `null` means that the upstream has no such thing. */
  address: Address<T | null>;
  maxAgeMs(value: T | null): number;
  /** Asks the upstream and keeps the answer. */
  refresh(ctx: Context, old: Stored<T | null> | null): Promise<T | null>;
}

/** A resource that is stored just as it was fetched. */
export function plainResource<T>(
  address: Address<T | null>,
  maxAgeMs: number,
  fetch: (ctx: Context) => Promise<T | null>,
): Resource<T> {
  return {
    address,
    maxAgeMs: () => maxAgeMs,
    async refresh(ctx) {
      const value = await fetch(ctx);
      await writeBestEffort(ctx, ctx.store.documents.put([documentRow(address, value, ctx.now())]));
      return value;
    },
  };
}

export const negativeCacheTtlMs = (ctx: Context): number =>
  Math.min(ctx.settings.refreshMs, ABSENCE_HOLDS_MS);

const answer = <T>(value: T | null, fetchedAt: number): Lookup<T> =>
  value === null ? { status: "missing" } : found(value, fetchedAt);

async function loadOnce<T>(ctx: Context, key: string, resource: Resource<T>): Promise<Lookup<T>> {
  const stored = await ctx.store.documents.get(resource.address);
  const isFresh = ({ value, fetchedAt }: Stored<T | null>): boolean =>
    ctx.now() - fetchedAt < resource.maxAgeMs(value);
  const fresh = stored !== null && isFresh(stored);
  ctx.meter.storeRead(resource.address.kind.name, fresh ? "fresh" : stored ? "stale" : "miss");
  if (fresh) return answer(stored.value, stored.fetchedAt);

  async function refresh(inner: Context): Promise<Lookup<T>> {
    // Another caller's refresh may have ended while the store was being read.
    const current = await inner.store.documents.get(resource.address);
    if (current && isFresh(current)) return answer(current.value, current.fetchedAt);
    return attempt(inner, key, async () => answer(await resource.refresh(inner, current), inner.now()));
  }
  if (stored === null || stored.value === null) return singleFlight(ctx, key, refresh);

  if (ctx.whenStale === "wait") {
    const refreshed = await singleFlight(ctx, key, refresh);
    if (refreshed.status !== "unavailable") return refreshed;
  } else runInBackground(ctx, key, refresh);
  return { ...found(stored.value, stored.fetchedAt, true), refreshFailure: lastFailure(ctx, key)?.cause };
}

export function load<T>(ctx: Context, resource: Resource<T>): Promise<Lookup<T>> {
  const { kind, subject, key: part = "" } = resource.address;
  const key = `${kind.name} ${subject} ${part}`;
  const result = (ctx.loaded?.get(key) as Promise<Lookup<T>> | undefined) ?? loadOnce(ctx, key, resource);
  ctx.loaded?.set(key, result);
  return result;
}

/** Works a value out once for each state of the store. */
export function untilStoreChanges<T>(ctx: Context, key: string, work: () => Promise<T>): Promise<T> {
  const revision = ctx.store.db.revision();
  const held = ctx.memory.get(key) as { revision: number; result: Promise<T> } | undefined;
  if (held?.revision === revision) return held.result;
  const result = work();
  ctx.memory.set(key, { revision, result }, { ttl: 10_000 });
  result.catch(() => ctx.memory.delete(key));
  return result;
}
