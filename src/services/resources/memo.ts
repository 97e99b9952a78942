// Short-lived values in this process's memory, each kind declared once with its type and lifetime.
import { LRUCache } from "lru-cache";
import type { Context } from "../context.ts";

/** Gives one kind's cache. Every context derived from one `openContext` shares it. */
export type Memo<T extends NonNullable<unknown>> = (ctx: Pick<Context, "store">) => LRUCache<string, T>;

export function defineMemo<T extends NonNullable<unknown>>(options: {
  ttlMs: number;
  max?: number;
}): Memo<T> {
  const { ttlMs: ttl, max = 1000 } = options;
  const caches = new WeakMap<Context["store"], LRUCache<string, T>>();
  return ({ store }) => {
    const cache = caches.get(store) ?? new LRUCache({ max, ttl, ttlAutopurge: true });
    caches.set(store, cache);
    return cache;
  };
}
