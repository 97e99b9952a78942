// Puts the counts of download-counts into the index, in many short transactions, so that others can write in between.
import { setTimeout as sleep } from "node:timers/promises";
import { type NameCount, readDownloadCounts } from "../../formats/catalogue/download-counts.ts";
import type { Day } from "../../model/day.ts";
import { registryOf } from "../../model/package/registries.ts";
import { inBatches } from "../../model/paging.ts";
import { LONG_TAIL_BELOW } from "../../model/search/terms.ts";
import { type Context, isPrivate } from "../context.ts";
import type { Imported } from "./import.ts";

/** These go in first, so that a new site is of use within a second. */
const POPULAR_FROM = 1_000_000;
/** Longer than another process waits between its tries for the store's lock. */
const PAUSE_MS = 12;
/** About how much of the work the names above the long tail are, when it is wanted too. */
const SHARE_BEFORE_TAIL = 0.1;

export interface CountsImport {
  /** The day of the figures. */
  day: Day;
  minDownloads: number;
  /** In one transaction, during which this process serves no page. */
  rowsAtOnce: number;
  onProgress(share: number): void;
}

/** Reads the file to its end before anything is written, so that a bad one changes nothing. */
async function readAboveTail(ctx: Context, tarball: Uint8Array, least: number): Promise<NameCount[]> {
  const [popular, others]: [NameCount[], NameCount[]] = [[], []];
  for await (const { counts } of readDownloadCounts(tarball, { least })) {
    ctx.stopping.throwIfAborted();
    for (const count of counts) (count[1] >= POPULAR_FROM ? popular : others).push(count);
  }
  return popular.concat(others);
}

/** What is written stays if it is cut short, and a second run adds the rest. Rejects with `InputError` for a bad file. */
export async function importCounts(
  ctx: Context,
  tarball: Uint8Array,
  options: CountsImport,
): Promise<Imported> {
  const { day, minDownloads, rowsAtOnce, onProgress } = options;
  const { registries } = ctx.settings;
  const edition = { day, at: Math.min(Date.parse(day), ctx.now()) };
  const imported = { rows: 0, added: 0 };

  // A public package must not stand in for a private one of the same name.
  const isPublic = ([name]: NameCount): boolean =>
    name[0] !== "@" || (!isPrivate(ctx, name) && registryOf(registries, name) === registries.main);

  async function write(all: readonly NameCount[]): Promise<void> {
    ctx.stopping.throwIfAborted();
    const counts = all.filter(isPublic);
    imported.added += await ctx.store.packages.addCounts({ counts, ...edition });
    imported.rows += counts.length;
    await sleep(PAUSE_MS);
  }

  const wantsTail = minDownloads < LONG_TAIL_BELOW;
  const firstShare = wantsTail ? SHARE_BEFORE_TAIL : 1;
  const batches = inBatches(
    await readAboveTail(ctx, tarball, Math.max(minDownloads, LONG_TAIL_BELOW)),
    rowsAtOnce,
  );
  for (const [index, batch] of batches.entries()) {
    await write(batch.splice(0));
    onProgress((firstShare * (index + 1)) / batches.length);
  }
  if (wantsTail) {
    let held: NameCount[] = [];
    for await (const { counts, share } of readDownloadCounts(tarball, {
      least: minDownloads,
      below: LONG_TAIL_BELOW,
    })) {
      held = held.concat(counts);
      while (held.length >= rowsAtOnce) await write(held.splice(0, rowsAtOnce));
      onProgress(firstShare + (1 - firstShare) * share);
    }
    await write(held);
  }
  while (!ctx.stopping.aborted && (await ctx.store.packages.compact())) await sleep(PAUSE_MS);
  return imported;
}
