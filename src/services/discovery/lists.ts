// The popular, trending, newest and random lists.
import { type Paging, pageOf } from "../../model/paging.ts";
import { sortedBy } from "../../model/search/options.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import type { ListColumn } from "../../store/search-index/lists.ts";
import type { Context } from "../context.ts";
import type { Deadline } from "../resources/deadline.ts";
import { type DetailedCard, entriesNamed, showEntries } from "./cards.ts";
import { defineOrders, hashOf, type Order } from "./orders.ts";

export const LISTS = ["popular", "trending", "newest", "random"] as const;
export type ListName = (typeof LISTS)[number];

/** A list ends here, however large its pool. */
export const LONGEST_LIST = 1000;

export interface List {
  name: ListName;
  /** What it is ordered by. `published` stands in for `created` on registries that give no creation dates. */
  basis: ListColumn;
  /** How many packages it was drawn from. */
  pool: number;
  results: (DetailedCard & Pick<IndexEntry, "created" | "trend">)[];
  /** When the newest of what the index knows of them was true, in epoch milliseconds. 0 for an empty list. */
  knownAt: number;
  /** Descriptions or counts are still on their way. */
  loading: boolean;
}

export interface ListPage extends List {
  /** How many packages all its pages hold. */
  total: number;
  /** Names this order of it, for its later pages. */
  order: string;
}

const COLUMNS: Record<ListName, ListColumn> = {
  popular: "month",
  trending: "trend",
  newest: "created",
  random: "description",
};

const ORDERS = defineOrders<Order>("list-order");

const basisOf = async ({ store }: Context, name: ListName): Promise<ListColumn> =>
  name === "newest" && (await store.lists.poolSize("created")) === 0 ? "published" : COLUMNS[name];

async function toList(
  ctx: Context,
  { name, basis }: Pick<List, "name" | "basis">,
  entries: readonly IndexEntry[],
  deadline: Deadline | null,
): Promise<List> {
  const { cards, loading } = await showEntries(ctx, entries, deadline);
  const results = cards.map((card, index) => ({
    ...card,
    created: entries[index]?.created ?? null,
    trend: entries[index]?.trend ?? null,
  }));
  return {
    name,
    basis,
    // Read last, since the packages on the list may have only just arrived.
    pool: await ctx.store.lists.poolSize(basis),
    // Counts that have just arrived can differ from those that the list was drawn by.
    results: name === "popular" ? sortedBy("downloads", results) : results,
    knownAt: Math.max(
      0,
      ...entries.flatMap(({ countedAt, describedAt }) => [countedAt ?? 0, describedAt ?? 0]),
    ),
    loading,
  };
}

/** Its first `size` packages. Without a deadline, nothing is fetched. */
export async function loadList(
  ctx: Context,
  name: ListName,
  size: number,
  deadline: Deadline | null,
): Promise<List> {
  const { lists } = ctx.store;
  const basis = await basisOf(ctx, name);
  const entries = await (name === "random"
    ? lists.random(size)
    : lists.highest(basis, { offset: 0, limit: size }));
  return toList(ctx, { name, basis }, entries, deadline);
}

/** A first page starts a new order. Later pages continue the one that they name, or else the list's latest. */
export async function loadListPage(
  ctx: Context,
  name: ListName,
  request: Paging & { order?: string },
  deadline: Deadline | null,
): Promise<ListPage> {
  if (name === "random") {
    const list = await loadList(ctx, name, request.size, deadline);
    return { ...list, total: list.results.length, order: "" };
  }
  const basis = await basisOf(ctx, name);
  const held = await ORDERS.recall(ctx, { list: [name], id: request.order });
  let order = request.order || request.page > 1 ? held : null;
  if (!order) {
    const names = await ctx.store.lists.highestNames(basis, LONGEST_LIST);
    order = { id: hashOf(names), names };
    if (names.length > request.size && order.id !== held?.id) await ORDERS.keep(ctx, [name], order);
  }
  const list = await toList(
    ctx,
    { name, basis },
    await entriesNamed(ctx, pageOf(order.names, request)),
    deadline,
  );
  return { ...list, total: order.names.length, order: order.id };
}
