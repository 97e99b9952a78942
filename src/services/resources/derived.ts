// Values that are worked out from the store, and held in memory until a subject that they read is written.
import { adoptReads, noReads, type Reads, recordingReads } from "../../runtime/reads.ts";
import type { Context } from "../context.ts";
import { defineMemo } from "./memo.ts";

interface Held<T> {
  revision: number;
  reads: Reads;
  result: Promise<T>;
}

export type Derived<T> = (ctx: Context, key: string, work: () => Promise<T>) => Promise<T>;

/** `key` must hold whatever else `work` depends on, such as the day. */
export function defineDerived<T>({ ttlMs = 300_000, max = 1 } = {}): Derived<T> {
  const memo = defineMemo<Held<T>>({ ttlMs, max });
  return async (ctx, key, work) => {
    const { changes } = ctx.store.db;
    const cache = memo(ctx);
    const earlier = cache.get(key);
    // What it read is known only once it has ended.
    await earlier?.result.catch(() => {});
    let held = cache.get(key);
    const revision = changes.revision();
    if (held && held === earlier && !changes.changedSince(held.revision, held.reads.subjects))
      held.revision = revision;
    else if (!held || held === earlier) {
      const reads = noReads();
      held = { revision, reads, result: recordingReads(reads, work) };
      cache.set(key, held);
    }
    let holds = false;
    try {
      const value = await held.result;
      holds = held.reads.doubts.size === 0;
      return value;
    } finally {
      adoptReads(held.reads);
      if (!holds && cache.peek(key) === held) cache.delete(key);
    }
  };
}
