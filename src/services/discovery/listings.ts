// Puts what a registry's search says into the index.

import type { PackageName } from "../../model/package/names.ts";
import { registryOf } from "../../model/package/registries.ts";
import { withListing } from "../../model/search/index-entry.ts";
import type { EntryChange } from "../../store/search-index/writer.ts";
import { SEARCH_PAGE_SIZE, type SearchHit, type SearchRequest } from "../../upstream/registry/search.ts";
import type { Context } from "../context.ts";
import { writeBestEffort } from "../resources/background.ts";

async function indexHits(ctx: Context, registry: string, all: readonly SearchHit[]): Promise<SearchHit[]> {
  // A public package must not stand in for a private one of the same name.
  const hits = all.filter(({ name }) => registryOf(ctx.settings.registries, name) === registry);
  const at = ctx.now();
  const changes = hits.map((hit): [PackageName, EntryChange] => [
    hit.name,
    (old) => withListing(old, hit, at),
  ]);
  if (changes.length > 0) await writeBestEffort(ctx, ctx.store.packages.change(new Map(changes)));
  return hits;
}

/** `null` when the registry has no search. Rejects with `UpstreamError`. */
export async function searchAndIndex(ctx: Context, request: SearchRequest): Promise<SearchHit[] | null> {
  const hits = await ctx.upstreams.search(request, ctx.urgency);
  return hits && indexHits(ctx, request.registry, hits);
}

/** Pages through a search until it repeats itself or ends. Pages can overlap, so hits are kept by name. */
export async function searchEveryPage(
  ctx: Context,
  request: SearchRequest,
  mostPages: number,
): Promise<SearchHit[] | null> {
  const seen = new Set<PackageName>();
  const kept = new Map<PackageName, SearchHit>();
  for (let page = 0; page < mostPages; page++) {
    const hits = await ctx.upstreams.search({ ...request, from: page * SEARCH_PAGE_SIZE }, ctx.urgency);
    if (!hits) return page === 0 ? null : [...kept.values()];
    const before = seen.size;
    for (const { name } of hits) seen.add(name);
    for (const hit of await indexHits(ctx, request.registry, hits)) kept.set(hit.name, hit);
    // A full page may have lost a few hits that could not be read.
    if (seen.size === before || hits.length < SEARCH_PAGE_SIZE / 2) break;
  }
  return [...kept.values()];
}
