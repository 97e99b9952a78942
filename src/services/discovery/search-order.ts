// Puts a query's results in order: our own index at once, with the registry's results added.
import type { PackageName } from "../../model/package/names.ts";
import type { Paging } from "../../model/paging.ts";
import type { Lookalike } from "../../model/search/lookalike.ts";
import {
  hasFilters,
  passesFilters,
  type SearchFilters,
  type SearchSort,
  SORT_FACTS,
  sortedBy,
} from "../../model/search/options.ts";
import { byRelevance } from "../../model/search/ranking.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { toCards } from "../downloads/cards.ts";
import { type Deadline, deadlineIn } from "../resources/deadline.ts";
import { type Drawn, drawCandidates } from "./candidates.ts";
import { markMeant } from "./lookalikes.ts";
import { hashOf, type Order } from "./orders.ts";
import { askRegistries, type RegistryAnswer } from "./registry-search.ts";

const BREADTH = { names: 300, whole: 1000, part: 150, mentions: true };

export interface SearchRequest extends Paging, SearchFilters {
  q: string;
  sort: SearchSort;
  /** From an earlier page's results, to continue that very list. */
  order?: string;
}

/** `registry` is how long to wait for it when the index has results of its own; `all`, when it has none. */
export interface SearchPatience {
  registry: Deadline;
  all: Deadline;
  countsMs: number;
}

export interface SearchOrder extends Order, Pick<RegistryAnswer, "state" | "cause"> {
  /** The index holds more matches than these, which are the best. */
  more: boolean;
  /** How many lack the fact that is sorted by. They come last, the best match first. */
  unsorted: number;
  /** How many matches the filters left out, of the best. */
  hidden: number;
  /** Set when the query is the name of a lookalike. */
  lookalike: { name: PackageName; of: Lookalike } | null;
  /** Counts that will change the order are still on their way. */
  counting: boolean;
}

export const sortsByCounts = (sort: SearchSort): boolean => sort === "downloads" || sort === "growth";

async function addAnswer(ctx: Context, { candidates }: Drawn, answer: RegistryAnswer): Promise<void> {
  const added = await ctx.store.packages.entries([...answer.exact, ...answer.lists.flat()]);
  for (const [name, entry] of added) {
    const places = answer.lists.map((list) => list.indexOf(name)).filter((place) => place >= 0);
    candidates.set(name, { ...candidates.get(name), entry, registryRank: places[0] });
  }
}

async function countHidden(
  ctx: Context,
  text: string,
  request: SearchRequest,
  answer: RegistryAnswer,
): Promise<number> {
  if (!text || !hasFilters(request)) return 0;
  const drawn = await drawCandidates(ctx, text, {}, BREADTH);
  await addAnswer(ctx, drawn, answer);
  const all = byRelevance(drawn.candidates.values(), drawn.reading, request.sort);
  return all.filter((entry) => !passesFilters(entry, request, ctx.now())).length;
}

/** The best matches are counted before they are sorted by their counts, or their cards would contradict the order. */
async function withBestCounted(
  ctx: Context,
  entries: readonly IndexEntry[],
  { sort, size }: SearchRequest,
  deadline: Deadline,
): Promise<{ entries: readonly IndexEntry[]; counting: boolean }> {
  if (!sortsByCounts(sort)) return { entries, counting: false };
  const cards = await toCards(ctx, entries.slice(0, size), deadline);
  return {
    entries: entries.map((entry, at) => ({ ...entry, ...cards[at] })),
    counting: cards.some(({ counts }) => counts === "pending"),
  };
}

export async function orderResults(
  ctx: Context,
  text: string,
  request: SearchRequest,
  patience: SearchPatience,
): Promise<SearchOrder> {
  const { sort } = request;
  let drawn = await drawCandidates(ctx, text, request, BREADTH);
  const hasOwn = drawn.candidates.size > 0 && !drawn.reading.isGuess;
  const answer = await askRegistries(ctx, text, request, hasOwn ? patience.registry : patience.all);
  // The registry's results have taught the index new words, by which the query may read differently.
  if (answer.isNew) drawn = await drawCandidates(ctx, text, request, BREADTH);
  await addAnswer(ctx, drawn, answer);
  const lookalike = await markMeant(ctx, drawn);
  const passing = [...drawn.candidates.values()].filter(({ entry }) =>
    passesFilters(entry, request, ctx.now()),
  );
  const relevant = byRelevance(passing, drawn.reading, sort);
  const { entries, counting } = await withBestCounted(ctx, relevant, request, deadlineIn(patience.countsMs));
  const names = sortedBy(sort, entries).map(({ name }) => name);
  const { state, cause } = answer;
  return {
    id: hashOf([names, state]),
    names,
    more: drawn.more,
    state,
    cause,
    unsorted: sort === "relevance" ? 0 : entries.filter((entry) => SORT_FACTS[sort](entry) === null).length,
    hidden: await countHidden(ctx, text, request, answer),
    lookalike,
    counting,
  };
}
