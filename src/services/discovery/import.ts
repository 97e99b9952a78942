// Adds a catalogue file to the index, all or nothing.
import { stat } from "node:fs/promises";
import { type CatalogueRow, readCatalogue } from "../../formats/catalogue/catalogue.ts";
import { keywordsOf, licensesOf } from "../../formats/manifest/manifest.ts";
import type { OnProgress } from "../../formats/text/text-file.ts";
import type { PackageName } from "../../model/package/names.ts";
import { inBatches } from "../../model/paging.ts";
import { withListing } from "../../model/search/index-entry.ts";
import type { Listing } from "../../model/search/summary.ts";
import { cleanDescription } from "../../model/text/text.ts";
import type { EntryChange } from "../../store/search-index/writer.ts";
import type { Context } from "../context.ts";

/** Few enough that what is made for them is still young when it is collected. */
const ROWS_AT_ONCE = 1000;

export interface Imported {
  /** Rows read. A repeated name counts each time. */
  rows: number;
  /** Packages that the index did not have. */
  added: number;
}

const toListing = (row: CatalogueRow): Listing => ({
  name: row.name,
  version: row.version,
  description: row.description && cleanDescription(row.description),
  published: row.published,
  keywords: row.keywords.length > 0 ? keywordsOf(row.keywords) : [],
  licenses: row.license ? licensesOf(row.license) : [],
  week: row.week,
  month: row.month,
});

/** Rows of one name apply in the file's order. */
function changesOf(rows: readonly CatalogueRow[], at: number): Map<PackageName, EntryChange> {
  const changes = new Map<PackageName, EntryChange>();
  for (const row of rows) {
    const earlier = changes.get(row.name);
    changes.set(row.name, (old) => withListing(earlier ? earlier(old) : old, toListing(row), at));
  }
  return changes;
}

/** A file's figures were true no later than when it was last modified. The reader explains a bad path. */
async function dateOf(ctx: Context, path: string): Promise<number> {
  const file = await stat(path).catch(() => null);
  return Math.floor(Math.min(file?.mtimeMs ?? ctx.now(), ctx.now()));
}

/** Rejects with `InputError` for a bad file. Then, as when the program is stopping, nothing is changed. */
export async function importCatalogue(
  ctx: Context,
  path: string,
  onProgress?: OnProgress,
): Promise<Imported> {
  const at = await dateOf(ctx, path);
  let rows = 0;
  async function* batches(): AsyncIterable<Map<PackageName, EntryChange>> {
    for await (const batch of readCatalogue(path, onProgress)) {
      ctx.stopping.throwIfAborted();
      rows += batch.length;
      for (const part of inBatches(batch, ROWS_AT_ONCE)) yield changesOf(part, at);
    }
  }
  const added = await ctx.store.packages.changeInBulk(batches(), ctx.pool);
  return { rows, added };
}
