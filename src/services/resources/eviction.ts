// Keeps the store under its cap, by dropping what can be fetched again.
import { setImmediate as nextTurn } from "node:timers/promises";
import { parseSubject } from "../../model/package/subject.ts";
import { inBatches } from "../../model/paging.ts";
import { formatBytes } from "../../model/text/format.ts";
import { dropDocumentsOf, leastRecentlyViewed } from "../../store/documents/eviction.ts";
import type { Context } from "../context.ts";

// Room is made for a while, not for one more package.
const TARGET_SHARE = 0.9;
const SUBJECTS_A_WRITE = 100;
const MOST_OF_AN_ACCOUNT = 10_000;

/** What is watched would be fetched again at once, so nothing is gained by dropping it. */
async function watchedSubjects({ store }: Context): Promise<Set<string>> {
  const subjects = new Set<string>();
  for (const { subject } of await store.watchlist.all()) {
    subjects.add(subject);
    const { type, name } = parseSubject(subject);
    if (type !== "account") continue;
    const maintained = await store.packages.relatedTo("maintainer", name, {
      offset: 0,
      limit: MOST_OF_AN_ACCOUNT,
    });
    for (const entry of maintained) subjects.add(entry.name);
    for (const scoped of await store.packages.namesInScope(name)) subjects.add(scoped);
  }
  return subjects;
}

/** Returns how many packages, accounts and searches lost their stored answers. */
export async function enforceStoreCap(ctx: Context): Promise<number> {
  const { db } = ctx.store;
  const cap = ctx.settings.storeMaxBytes;
  if (!cap || (await db.bytesOver(cap)) === 0) return 0;
  const spared = await watchedSubjects(ctx);
  let evicted = 0;
  let droppedTarballs = false;
  while (!ctx.stopping.aborted) {
    const excess = await db.bytesOver(cap * TARGET_SHARE);
    // Tarballs go first: what was read from them stays, and pages show that.
    if (excess > 0 && (await ctx.store.tarballs.evict(excess))) {
      droppedTarballs = true;
      continue;
    }
    const subjects = excess > 0 ? await leastRecentlyViewed(db, excess, spared) : [];
    if (subjects.length === 0) break;
    for (const batch of inBatches(subjects, SUBJECTS_A_WRITE)) {
      await dropDocumentsOf(db, batch);
      await nextTurn();
    }
    evicted += subjects.length;
  }
  if (evicted > 0 || droppedTarballs) await db.shrink();
  if (evicted > 0) {
    ctx.log.info({ evicted }, "The store was over its cap. The least recently viewed answers were dropped.");
  }
  const left = await db.bytesOver(cap);
  if (left > 0 && !ctx.stopping.aborted) {
    ctx.log.warn(
      {},
      `The store is ${formatBytes(left)} over its cap with nothing left that may be dropped. Raise PKGSTATS_STORE_MAX_MB.`,
    );
  }
  return evicted;
}
