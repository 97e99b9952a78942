// Which packages an account has.

import type { Lookup } from "../../model/lookup.ts";
import type { AccountName, PackageName } from "../../model/package/names.ts";
import { scopeOf } from "../../model/package/names.ts";
import { registryOfScope } from "../../model/package/registries.ts";
import type { Subject } from "../../model/package/subject.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import type { AccountList } from "../../upstream/registry/accounts.ts";
import type { SearchHit } from "../../upstream/registry/search.ts";
import { type Context, isPrivateScope } from "../context.ts";
import { searchEveryPage } from "../discovery/listings.ts";
import { defineResource, load, negativeCacheTtlMs } from "../resources/resource.ts";
import { readStored } from "../resources/stored.ts";

export interface AccountPackages extends AccountList {
  /** False when the registry keeps no list, and the names were gathered from its search and the store. */
  complete: boolean;
}

const MOST_SEARCH_PAGES = 20;
const MOST_GATHERED = 10_000;

/** Searches for an account, unless its name is private and the search is the default registry's. */
export async function searchAccount(ctx: Context, name: AccountName, text: string): Promise<SearchHit[]> {
  const { registries } = ctx.settings;
  const registry = registryOfScope(registries, name);
  if (isPrivateScope(ctx, name) && registry === registries.main) return [];
  return (await searchEveryPage(ctx, { registry, text }, MOST_SEARCH_PAGES)) ?? [];
}

async function gather(ctx: Context, name: AccountName): Promise<PackageName[]> {
  const hits = await searchAccount(ctx, name, `maintainer:${name}`);
  // Verdaccio knows no maintainers, but finds a scope as text and an author by a qualifier.
  if (hits.length === 0 && !ctx.settings.publicStats) {
    hits.push(
      ...(await searchAccount(ctx, name, `@${name}/`)),
      ...(await searchAccount(ctx, name, `author:${name}`)),
    );
  }
  const searched = hits.filter((hit) => hit.people.includes(name) || scopeOf(hit.name) === name);
  const maintained = await ctx.store.packages.relatedTo("maintainer", name, {
    offset: 0,
    limit: MOST_GATHERED,
  });
  const scoped = await ctx.store.packages.namesInScope(name);
  return [...new Set([...[...searched, ...maintained].map((each) => each.name), ...scoped])];
}

async function fetchList(ctx: Context, name: AccountName): Promise<AccountPackages | null> {
  const list = await ctx.upstreams.account(name, ctx.urgency);
  if (list) return { type: list.type, names: list.names.sort(), complete: true };
  const names = await gather(ctx, name);
  return names.length > 0 ? { type: null, names: names.sort(), complete: false } : null;
}

const ACCOUNT = defineResource<{ name: AccountName; maxAgeMs?: number }, AccountPackages>({
  kind: jsonKind("account"),
  upstream: "registry",
  subject: ({ name }) => `@${name}`,
  maxAgeMs: (ctx, list, { maxAgeMs }) =>
    maxAgeMs ?? (list?.complete ? ctx.settings.refreshMs : negativeCacheTtlMs(ctx)),
  fetch: (ctx, { name }) => fetchList(ctx, name),
});

/** Whatever its age. */
export const storedAccountList = async (ctx: Context, name: AccountName): Promise<AccountPackages | null> =>
  (await readStored(ctx, ACCOUNT, { name }))?.value ?? null;

export const storedNamesOf = async (ctx: Context, { type, name }: Subject): Promise<PackageName[]> =>
  type === "package" ? [name] : ((await storedAccountList(ctx, name))?.names ?? []);

/** `maxAgeMs` overrides the usual refresh time. */
export async function loadAccountList(
  ctx: Context,
  name: AccountName,
  maxAgeMs?: number,
): Promise<Lookup<AccountPackages>> {
  const lookup = await load(ctx, ACCOUNT, { name, maxAgeMs });
  if (lookup.status !== "missing") return lookup;
  const doubt = ctx.settings.publicStats
    ? ""
    : " If this registry keeps no account lists, an account appears once its packages have been opened here.";
  return { status: "missing", cause: `The registry lists no user or organisation named @${name}.${doubt}` };
}
