// What the registries add to a search: their own results, and the package of that very name.

import { isPackageName, type PackageName } from "../../model/package/names.ts";
import { allRegistries, registryOfScope } from "../../model/package/registries.ts";
import { keywordsIn, type SearchFilters } from "../../model/search/options.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { SEARCH_TEXT_LENGTH } from "../../upstream/registry/search.ts";
import { type Context, isPrivateScope } from "../context.ts";
import { loadPackage } from "../package/record.ts";
import type { Deadline } from "../resources/deadline.ts";
import { defineResource, load } from "../resources/resource.ts";
import { searchAndIndex } from "./listings.ts";

const RESULTS = defineResource<{ registry: string; text: string }, PackageName[]>({
  kind: jsonKind("search"),
  upstream: "registry",
  subject: ({ text }) => `?${text}`,
  part: ({ registry }) => registry,
  maxAgeMs: ({ settings }) => settings.refreshMs,
  fetch: async (ctx, request) => (await searchAndIndex(ctx, request))?.map(({ name }) => name) ?? null,
});

export interface RegistryAnswer {
  /** Each registry's results, in its own order. */
  lists: PackageName[][];
  exact: PackageName[];
  /** `no-search`: the registry has none. `pending` and `unavailable` make the results partial. */
  state: "answered" | "no-search" | "pending" | "unavailable";
  cause: string | null;
  /** It has only just been fetched, and put into the index. */
  isNew: boolean;
}

/** Cut at a word to what the public registry takes. */
function fitted(text: string): string {
  const { most } = SEARCH_TEXT_LENGTH;
  return text.length <= most
    ? text
    : text
        .slice(0, most + 1)
        .replace(/ \S*$/, "")
        .slice(0, most)
        .toWellFormed();
}

const SCOPE = /(?:@|\b(?:scope|maintainer|author): ?@?)([\w.~-]+)|([\w.~-]+)\//gi;

/** Text that names a private scope goes to that scope's own registry alone, and never to the default one. */
function registriesFor(ctx: Context, text: string): string[] {
  const { registries } = ctx.settings;
  const owners = [...text.matchAll(SCOPE)]
    .map((match) => match[1] ?? match[2] ?? null)
    .filter((scope) => isPrivateScope(ctx, scope))
    .map((scope) => registryOfScope(registries, scope));
  return allRegistries(registries).filter((registry) =>
    owners.every((owner) => owner === registry && owner !== registries.main),
  );
}

export async function askRegistries(
  ctx: Context,
  text: string,
  filters: SearchFilters,
  deadline: Deadline,
): Promise<RegistryAnswer> {
  const askedAt = ctx.now();
  const [keyword] = keywordsIn(filters);
  const query = fitted(text || (keyword ? `keywords:${keyword}` : ""));
  const searched = query.length >= SEARCH_TEXT_LENGTH.least ? registriesFor(ctx, text || query) : [];
  const spellings = [...new Set([text, text.toLowerCase()])].filter(isPackageName);
  const [searches, packages] = await Promise.all([
    Promise.all(searched.map((registry) => deadline.lookup(load(ctx, RESULTS, { registry, text: query })))),
    Promise.all(spellings.map((name) => deadline.lookup(loadPackage(ctx, name)))),
  ]);
  const all = [...searches, ...packages];
  const failure = all.find((lookup) => lookup.status === "unavailable");
  const hasNoSearch = searches.length > 0 && searches.every(({ status }) => status === "missing");
  const pending = all.some(({ status }) => status === "pending");
  return {
    lists: searches.flatMap((lookup) => (lookup.status === "found" ? [lookup.value] : [])),
    exact: packages.flatMap((lookup) => (lookup.status === "found" ? [lookup.value.name] : [])),
    state: pending ? "pending" : failure ? "unavailable" : hasNoSearch ? "no-search" : "answered",
    cause: failure?.cause ?? null,
    isNew: searches.some((lookup) => lookup.status === "found" && lookup.fetchedAt >= askedAt),
  };
}
