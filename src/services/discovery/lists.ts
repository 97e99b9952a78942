// The popular, trending, newest and random lists.
import type { Paging } from "../../model/paging.ts";
import { type Card, highestFirst, type IndexEntry, monthOf } from "../../model/search/summary.ts";
import type { ListColumn } from "../../store/search-index/lists.ts";
import type { Context } from "../context.ts";
import { toCards } from "../downloads/cards.ts";
import type { Deadline } from "../resources/deadline.ts";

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
  results: (Card & Pick<IndexEntry, "created" | "trend">)[];
}

const COLUMNS: Record<ListName, ListColumn> = {
  popular: "month",
  trending: "trend",
  newest: "created",
  random: "description",
};

/** Without a deadline, no counts are fetched. */
export async function loadList(
  ctx: Context,
  name: ListName,
  { page, size }: Paging,
  deadline: Deadline | null,
): Promise<List> {
  const { lists } = ctx.store;
  const basis = name === "newest" && (await lists.poolSize("created")) === 0 ? "published" : COLUMNS[name];
  const offset = (page - 1) * size;
  const limit = Math.max(Math.min(size, LONGEST_LIST - offset), 0);
  const [pool, entries] = await Promise.all([
    lists.poolSize(basis),
    name === "random" ? lists.random(size) : lists.highest(basis, { offset, limit }),
  ]);
  const cards = await toCards(ctx, entries, deadline);
  const results = cards.map((card, index) => ({
    ...card,
    created: entries[index]?.created ?? null,
    trend: entries[index]?.trend ?? null,
  }));
  // Counts that have just arrived can differ from those that the list was drawn by.
  if (name === "popular") results.sort(highestFirst(monthOf));
  return { name, basis, pool, results };
}
