// Index entries as they go on screen: described and counted, as far as that can be done by the deadline.
import { type Card, type Details, type IndexEntry, toSummary } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { toCards } from "../downloads/cards.ts";
import type { Deadline } from "../resources/deadline.ts";
import { describeEntries } from "./describe.ts";

export type DetailedCard = Card & Details;

export interface Shown {
  cards: DetailedCard[];
  /** Descriptions or counts are still on their way. */
  loading: boolean;
}

/** Without a deadline, nothing is fetched. Counts are fetched only for entries that pass `counts`. */
export async function showEntries(
  ctx: Context,
  given: readonly IndexEntry[],
  deadline: Deadline | null,
  counts: (entry: IndexEntry) => boolean = () => true,
): Promise<Shown> {
  const [{ entries, pending }, counted, asStored] = await Promise.all([
    describeEntries(ctx, given, deadline),
    toCards(ctx, given.filter(counts), deadline),
    toCards(
      ctx,
      given.filter((entry) => !counts(entry)),
      null,
    ),
  ]);
  const figures = new Map([...counted, ...asStored].map((card) => [card.name, card]));
  const cards = entries.map((entry): DetailedCard => {
    const { downloads, growth, sparkline, counts: state } = figures.get(entry.name) as Card;
    const { licenses, types, unpackedSize } = entry;
    return {
      ...toSummary(entry),
      downloads,
      growth,
      sparkline,
      counts: state,
      licenses,
      types,
      unpackedSize,
    };
  });
  return {
    cards,
    loading: pending || (deadline !== null && counted.some((card) => card.counts === "pending")),
  };
}

export async function entriesNamed(
  ctx: Context,
  names: readonly IndexEntry["name"][],
): Promise<IndexEntry[]> {
  const entries = await ctx.store.packages.entries(names);
  return names.flatMap((name) => entries.get(name) ?? []);
}
