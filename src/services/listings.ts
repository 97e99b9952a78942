// Puts what a registry's search says into the index.
import { blankEntry, withListing } from "../model/index-entry.ts";
import type { PackageName } from "../model/names.ts";
import { registryOf } from "../model/registries.ts";
import type { EntryChange } from "../store/index-writer.ts";
import { SEARCH_PAGE_SIZE, type SearchHit, type SearchRequest } from "../upstream/registry/search.ts";
import { keep } from "./background.ts";
import type { Context } from "./context.ts";

/** `null` when the registry has no search. Rejects with `UpstreamError`. */
export async function searchAndIndex(ctx: Context, request: SearchRequest): Promise<SearchHit[] | null> {
  const all = await ctx.upstreams.search(request, ctx.urgency);
  // A public package must not stand in for a private one of the same name.
  const hits =
    all?.filter(({ name }) => registryOf(ctx.settings.registries, name) === request.registry) ?? null;
  if (!hits?.length) return hits;
  const at = ctx.now();
  const changes = hits.map((hit): [PackageName, EntryChange] => [
    hit.name,
    (old) => withListing(old ?? blankEntry(hit.name), hit, at),
  ]);
  await keep(ctx, ctx.store.packages.change(new Map(changes)));
  return hits;
}

/** Pages through a search until it repeats itself or ends. Pages can overlap, so hits are kept by name. */
export async function searchEveryPage(
  ctx: Context,
  request: SearchRequest,
  mostPages: number,
): Promise<SearchHit[] | null> {
  const hits = new Map<PackageName, SearchHit>();
  for (let page = 0; page < mostPages; page++) {
    const before = hits.size;
    const found = await searchAndIndex(ctx, { ...request, from: page * SEARCH_PAGE_SIZE });
    if (!found && page === 0) return null;
    for (const hit of found ?? []) hits.set(hit.name, hit);
    // A few hits of a full page may have been left out as another registry's.
    if (hits.size === before || (found?.length ?? 0) < SEARCH_PAGE_SIZE / 2) break;
  }
  return [...hits.values()];
}
