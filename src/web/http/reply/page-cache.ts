// Whole replies, each held until a subject that it read is written.
import { LRUCache } from "lru-cache";
import { ageOf, type Context } from "../../../services/context.ts";

const CACHE_BYTES = 24_000_000;
const OPEN_TO_ALL_BYTES = CACHE_BYTES / 4;
const SEEN_KEY_BYTES = 500_000;
const SUBJECT_BYTES = 60;

export interface Validity {
  /** The store's revision before anything was read. */
  revision: number;
  subjects: ReadonlySet<string>;
  holdMs: number;
}

export interface PageCache<Reply> {
  get(key: string): Reply | undefined;
  set(key: string, reply: Reply, validity: Validity): void;
}

export function createPageCache<Reply extends { body: Buffer }>(ctx: Context): PageCache<Reply> {
  const { changes } = ctx.store.db;
  const cache = new LRUCache<string, Validity & { reply: Reply; at: number }>({
    maxSize: CACHE_BYTES,
    // It may come to hold a gzipped copy too.
    sizeCalculation: ({ reply, subjects }, key) =>
      Math.ceil(reply.body.length * 1.3) + subjects.size * SUBJECT_BYTES + key.length + 1000,
  });
  const seenOnce = new LRUCache<string, true>({
    maxSize: SEEN_KEY_BYTES,
    sizeCalculation: (_, key) => key.length + 100,
  });

  /** Past a point only what is asked for again gets in, so that a crawler neither evicts pages nor churns the heap. */
  function admits(key: string): boolean {
    if (cache.calculatedSize < OPEN_TO_ALL_BYTES || cache.has(key) || seenOnce.has(key)) return true;
    seenOnce.set(key, true);
    return false;
  }

  return {
    get(key) {
      const held = cache.get(key);
      if (!held || ageOf(ctx, held.at) >= held.holdMs) return undefined;
      return changes.changedSince(held.revision, held.subjects) ? undefined : held.reply;
    },
    set(key, reply, validity) {
      if (!changes.changedSince(validity.revision, validity.subjects) && admits(key))
        cache.set(key, { ...validity, reply, at: ctx.now() });
    },
  };
}
