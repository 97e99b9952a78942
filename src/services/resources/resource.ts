// Store first, upstream second: the one path to what an upstream has said.
import { found, type Lookup } from "../../model/lookup.ts";
import { adoptReads, noReads, noteDoubt, noteRead, recordingReads } from "../../runtime/reads.ts";
import { documentRow, type Stored } from "../../store/documents/documents.ts";
import { ageOf, type Context } from "../context.ts";
import { runInBackground, singleFlight, writeBestEffort } from "./background.ts";
import { attempt, lastFailure } from "./failures.ts";
import { SOURCES, type Source } from "./sources.ts";
import { addressOf, type DocumentType, readStored } from "./stored.ts";

// "No such thing" is an answer too, but one that a publish can change at any moment.
const NEGATIVE_CACHE_TTL_MS = 60_000;

/** A stored `null` means that the upstream has no such thing. */
export interface Resource<Key, T> extends DocumentType<Key, T | null> {
  upstream: Source;
  /** The package that it is asked for, where that is not its subject. A private one goes to no public service. */
  askedFor?(key: Key): string;
  maxAgeMs(ctx: Context, value: T | null, key: Key): number;
  /** Rejects with `UpstreamError`. If it loads other resources and one is stale or unavailable, it is soon redone. */
  fetch(ctx: Context, key: Key, old: Stored<T | null> | null): Promise<T | null>;
  /** Set when `fetch` stores its answer, together with others. */
  storesItself?: true;
  /** Set when it is too costly to redo because a source was stale. */
  acceptsStaleSources?: true;
}

export const defineResource = <Key, T>(resource: Resource<Key, T>): Resource<Key, T> => resource;

export const negativeCacheTtlMs = (ctx: Context): number =>
  Math.min(ctx.settings.refreshMs, NEGATIVE_CACHE_TTL_MS);

const answer = <T>(value: T | null, fetchedAt: number, stale = false): Lookup<T> =>
  value === null ? { status: "missing" } : found(value, fetchedAt, stale);

async function fetchAndStore<Key, T>(
  ctx: Context,
  resource: Resource<Key, T>,
  key: Key,
  old: Stored<T | null> | null,
): Promise<Lookup<T>> {
  const sources = noReads();
  const value = await recordingReads(sources, () => resource.fetch(ctx, key, old));
  if (resource.acceptsStaleSources) sources.doubts.delete("stale");
  adoptReads(sources);
  if (!resource.storesItself) {
    const row = documentRow(addressOf(resource, key), value, ctx.now());
    const provisional = Number(sources.doubts.size > 0);
    await writeBestEffort(ctx, ctx.store.documents.put([{ ...row, provisional }]));
  }
  return answer(value, ctx.now(), sources.doubts.has("stale"));
}

async function loadOnce<Key, T>(
  ctx: Context,
  id: string,
  resource: Resource<Key, T>,
  key: Key,
): Promise<Lookup<T>> {
  const stored = await readStored(ctx, resource, key);
  const refusal = SOURCES[resource.upstream](ctx, (resource.askedFor ?? resource.subject)(key));
  if (refusal) return refusal;

  function isFresh({ value, fetchedAt, upgraded, provisional }: Stored<T | null>): boolean {
    const declared = resource.maxAgeMs(ctx, value, key);
    const maxAge = provisional ? Math.min(declared, negativeCacheTtlMs(ctx)) : declared;
    return !upgraded && (maxAge === Number.POSITIVE_INFINITY || ageOf(ctx, fetchedAt) < maxAge);
  }
  const fresh = stored !== null && isFresh(stored);
  ctx.meter.storeRead(resource.kind.name, fresh ? "fresh" : stored ? "stale" : "miss");
  if (fresh) {
    if (stored.provisional) noteDoubt("failed");
    return answer(stored.value, stored.fetchedAt);
  }

  async function refresh(inner: Context): Promise<Lookup<T>> {
    // Another caller's refresh may have ended while the store was being read.
    const current = await readStored(inner, resource, key);
    if (current && isFresh(current)) return answer(current.value, current.fetchedAt);
    return attempt(inner, id, () => fetchAndStore(inner, resource, key, current));
  }
  if (stored === null || stored.value === null) return singleFlight(ctx, id, refresh);

  if (ctx.whenStale === "wait") {
    const refreshed = await singleFlight(ctx, id, refresh);
    if (refreshed.status !== "unavailable") return refreshed;
  } else runInBackground(ctx, id, refresh);
  return { ...found(stored.value, stored.fetchedAt, true), refreshFailure: lastFailure(ctx, id)?.cause };
}

/** Records on the request that its reply holds this lookup, so that one which is stale or failed is not cached. */
export function noteLookup<T>(lookup: Lookup<T>): Lookup<T> {
  if (lookup.status === "unavailable") noteDoubt("failed");
  else if (lookup.status === "pending") noteDoubt("pending");
  else if (lookup.status === "found" && lookup.stale) noteDoubt("stale");
  return lookup;
}

export function load<Key, T>(ctx: Context, resource: Resource<Key, T>, key: Key): Promise<Lookup<T>> {
  const address = addressOf(resource, key);
  const id = `${address.kind.name} ${address.subject} ${address.key}`;
  const result = (ctx.loaded?.get(id) as Promise<Lookup<T>> | undefined) ?? loadOnce(ctx, id, resource, key);
  ctx.loaded?.set(id, result);
  noteRead([address.subject]);
  return result.then(noteLookup);
}
