// Adds a catalogue file to the index, all or nothing.
import { stat } from "node:fs/promises";
import { type CatalogueRow, readCatalogue } from "../../formats/catalogue.ts";
import type { OnProgress } from "../../formats/text-file.ts";
import { blankEntry, withListing } from "../../model/index-entry.ts";
import type { PackageName } from "../../model/names.ts";
import type { Listing } from "../../model/summary.ts";
import { cleanDescription } from "../../model/text.ts";
import type { EntryChange } from "../../store/index-writer.ts";
import { keywordsOf, licensesOf } from "../../upstream/registry/manifest.ts";
import type { Context } from "../context.ts";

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
  for (const [name, listings] of groupByName(rows.map(toListing))) {
    changes.set(name, (old) =>
      listings.reduce((entry, listing) => withListing(entry, listing, at), old ?? blankEntry(name)),
    );
  }
  return changes;
}

function groupByName(listings: readonly Listing[]): Map<PackageName, Listing[]> {
  const groups = new Map<PackageName, Listing[]>();
  for (const listing of listings) {
    const group = groups.get(listing.name);
    if (group) group.push(listing);
    else groups.set(listing.name, [listing]);
  }
  return groups;
}

/** A file's figures were true no later than when it was last modified. The reader explains a bad path. */
async function dateOf(ctx: Context, path: string): Promise<number> {
  const file = await stat(path).catch(() => null);
  return Math.floor(Math.min(file?.mtimeMs ?? ctx.now(), ctx.now()));
}

/** Rejects with `InputError` for a bad file, or when the program is stopping. Either way nothing is changed. */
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
      yield changesOf(batch, at);
    }
  }
  const added = await ctx.store.packages.changeInBulk(batches());
  return { rows, added };
}
