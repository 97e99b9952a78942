// One page of a search's results.
import { pageOf } from "../../model/paging.ts";
import { SORT_FACTS, sortedBy, takeQualifiers } from "../../model/search/options.ts";
import { searchTextOf } from "../../model/search/query.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { deadlineIn } from "../resources/deadline.ts";
import { type DetailedCard, entriesNamed, showEntries } from "./cards.ts";
import { defineOrders } from "./orders.ts";
import {
  orderResults,
  type SearchOrder,
  type SearchPatience,
  type SearchRequest,
  sortsByCounts,
} from "./search-order.ts";

export type { SearchRequest };

export interface SearchResults extends Omit<SearchOrder, "id" | "names"> {
  total: number;
  results: DetailedCard[];
  /** Names this list, for its later pages. */
  order: string;
  /** Descriptions or counts of these results are still on their way. */
  loading: boolean;
}

const ORDERS = defineOrders<SearchOrder>("results-order");

/** The pages that have been seen stay as they were, and the rest is put in the fresh order. */
function continued(held: SearchOrder, fresh: SearchOrder, { page, size }: SearchRequest): SearchOrder {
  const seen = held.names.slice(0, (page - 1) * size);
  return { ...fresh, id: held.id, names: [...new Set([...seen, ...fresh.names])] };
}

/** A first page starts a new list. Later pages continue the one that they name, or else the query's latest. */
async function orderFor(ctx: Context, given: SearchRequest, patience: SearchPatience): Promise<SearchOrder> {
  const { text, filters: request } = takeQualifiers(searchTextOf(given.q), given);
  const { sort, keyword, license, types, age } = request;
  const list = [text, sort, keyword, license, types, age];
  const held = await ORDERS.recall(ctx, { list, id: request.order });
  const resumed = request.order || request.page > 1 ? held : null;
  // An order that was made without the registry is made whole as soon as it answers.
  if (resumed && resumed.state !== "pending" && resumed.state !== "unavailable")
    return { ...resumed, counting: false };
  const fresh = await orderResults(ctx, text, request, patience);
  if (resumed && (fresh.state === "pending" || fresh.state === "unavailable"))
    return { ...resumed, state: fresh.state, cause: fresh.cause, counting: false };
  const order = resumed ? continued(resumed, fresh, request) : fresh;
  if (order.names.length > request.size && (resumed || order.id !== held?.id))
    await ORDERS.keep(ctx, list, order);
  return order;
}

export async function search(
  ctx: Context,
  request: SearchRequest,
  patience: SearchPatience,
): Promise<SearchResults> {
  const { sort } = request;
  const { id, names, ...order } = await orderFor(ctx, request, patience);
  // One that is set apart for lack of a count must not show one.
  const counts = (entry: IndexEntry): boolean =>
    sort === "relevance" || !sortsByCounts(sort) || SORT_FACTS[sort](entry) !== null;
  const entries = await entriesNamed(ctx, pageOf(names, request));
  const { cards, loading } = await showEntries(ctx, entries, deadlineIn(patience.countsMs), counts);
  return { ...order, total: names.length, results: sortedBy(sort, cards), order: id, loading };
}
