// Search: our own index at once, with the registry's results added.
import { createHash } from "node:crypto";
import type { PackageName } from "../../model/package/names.ts";
import { type Paging, pageOf } from "../../model/paging.ts";
import {
  passesFilters,
  type SearchFilters,
  type SearchSort,
  takeQualifiers,
} from "../../model/search/options.ts";
import { searchTextOf } from "../../model/search/query.ts";
import { rank } from "../../model/search/ranking.ts";
import type { Card } from "../../model/search/summary.ts";
import { documentRow, jsonKind } from "../../store/documents/documents.ts";
import { entriesOf } from "../account/signals.ts";
import type { Context } from "../context.ts";
import { toCards } from "../downloads/cards.ts";
import { writeBestEffort } from "../resources/background.ts";
import { type Deadline, deadlineIn } from "../resources/deadline.ts";
import { drawCandidates } from "./candidates.ts";
import { askRegistries, type RegistryAnswer } from "./registry-search.ts";

const BREADTH = { names: 300, whole: 1000, part: 60, mentions: true };
const ORDER_HOLDS_MS = 3_600_000;

export interface SearchRequest extends Paging, SearchFilters {
  q: string;
  sort: SearchSort;
  /** From an earlier page's results, to continue that very list. */
  order?: string;
}

interface Order extends Pick<RegistryAnswer, "state" | "cause"> {
  id: string;
  names: PackageName[];
  more: boolean;
}

export interface SearchResults extends Pick<RegistryAnswer, "state" | "cause"> {
  total: number;
  /** The index holds more matches than these, which are the best. */
  more: boolean;
  results: Card[];
  /** Names this list. Later pages are cut from it, so that paging never repeats or skips as the index changes. */
  order: string;
}

/** `registry` is how long to wait for it when the index has results of its own; `all`, when it has none. */
export interface SearchPatience {
  registry: Deadline;
  all: Deadline;
  countsMs: number;
}

const ORDER = jsonKind<Order>("search-order");

const hashOf = (value: unknown): string =>
  createHash("sha1").update(JSON.stringify(value)).digest("base64url").slice(0, 12);

async function orderResults(
  ctx: Context,
  text: string,
  request: SearchRequest,
  patience: SearchPatience,
): Promise<Order> {
  const { reading, candidates, more } = await drawCandidates(ctx, text, request, BREADTH);
  const answer = await askRegistries(
    ctx,
    text,
    request,
    candidates.size > 0 ? patience.registry : patience.all,
  );
  const added = await ctx.store.packages.entries([...answer.exact, ...answer.lists.flat()]);
  for (const [name, entry] of added) {
    const places = answer.lists.map((list) => list.indexOf(name)).filter((place) => place >= 0);
    candidates.set(name, { ...candidates.get(name), entry, registryRank: places[0] });
  }
  const passing = [...candidates.values()].filter(({ entry }) => passesFilters(entry, request, ctx.now()));
  const names = rank(passing, reading, request.sort).map(({ name }) => name);
  return { id: hashOf([names, answer.state]), names, more, state: answer.state, cause: answer.cause };
}

/** A first page starts a new list. Later pages continue the one that they name, or else the query's latest. */
async function orderFor(ctx: Context, given: SearchRequest, patience: SearchPatience): Promise<Order> {
  const { text, filters: request } = takeQualifiers(searchTextOf(given.q), given);
  const { sort, keyword, license, types, age } = request;
  const subject = `?${hashOf([text, sort, keyword, license, types, age])}`;
  const held = await ctx.store.documents.get({ kind: ORDER, subject, key: request.order });
  const usable = held && ctx.now() - held.fetchedAt < ORDER_HOLDS_MS ? held.value : null;
  if (usable && (request.order || request.page > 1)) return usable;
  const order = await orderResults(ctx, text, request, patience);
  if (order.names.length > request.size && order.id !== usable?.id) {
    await writeBestEffort(
      ctx,
      ctx.store.documents.put(
        ["", order.id].map((key) => documentRow({ kind: ORDER, subject, key }, order, ctx.now())),
      ),
    );
  }
  return order;
}

export async function search(
  ctx: Context,
  request: SearchRequest,
  patience: SearchPatience,
): Promise<SearchResults> {
  const { id, names, more, state, cause } = await orderFor(ctx, request, patience);
  const results = await toCards(
    ctx,
    await entriesOf(ctx, pageOf(names, request)),
    deadlineIn(patience.countsMs),
  );
  return { total: names.length, more, results, order: id, state, cause };
}
