// Draws a bounded set of candidates from the index, most popular first, for the model to rank.

import { mentionsIn } from "../../model/search/mentions.ts";
import {
  hasFilters,
  keywordsIn,
  publishedSince,
  type SearchFilters,
  type SearchSort,
} from "../../model/search/options.ts";
import type { Candidate } from "../../model/search/ranking.ts";
import { type Reading, readQuery, slipKeysOf, type Term } from "../../model/search/reading.ts";
import { type IndexEntry, monthOf } from "../../model/search/summary.ts";
import { keywordTerm } from "../../model/search/terms.ts";
import type { Draw } from "../../store/search-index/search.ts";
import type { Alternatives } from "../../store/search-index/words.ts";
import type { Context } from "../context.ts";

const MOST_NAME_WORDS = 8;
const COMMON_PREFIX_FROM = 1000;
/** Looser draws are made from this many of the words that say most. */
const TELLING_WORDS = 4;
/** The index does not tell a scope from any other word of a name, so `@t` draws more names to find some. */
const SCOPES_AMONG = 80;
/** The start of a name with this many downloads a month is not taken for a slip of another. */
const WELL_KNOWN_FROM = 100_000;

export interface Breadth {
  /** Of the packages whose name has the query's words. */
  names: number;
  /** Of those that have them anywhere. */
  whole: number;
  /** For each way of matching a part of it. */
  part: number;
  /** How many such ways to try. By default, all. */
  parts?: number;
  /** Whether to add the packages that the matches talk about. */
  mentions?: boolean;
}

export interface Drawn {
  reading: Reading;
  candidates: Map<string, Candidate>;
  /** The index holds more matches than were drawn. */
  more: boolean;
}

const alternativesOf = ({ forms }: Term): Alternatives => forms.map(({ stems }) => stems);

/** The query with one word left out or, where it is long, its most telling word and each pair of the next. */
function partsOf(terms: readonly Term[]): Term[][] {
  if (terms.length < 2) return [];
  const telling = terms.toSorted((a, b) => b.weight - a.weight).slice(0, TELLING_WORDS);
  if (telling.length === 2) return telling.map((term) => [term]);
  const pairs = telling.flatMap((first, index) => telling.slice(index + 1).map((second) => [first, second]));
  return [telling.slice(0, 1), ...pairs];
}

function drawOf(ctx: Context, request: SearchFilters & { sort?: SearchSort }, limit: number): Draw {
  const { license, types: typed } = request;
  return { limit, license, typed, publishedSince: publishedSince(request, ctx.now()) };
}

export async function drawCandidates(
  ctx: Context,
  text: string,
  request: SearchFilters & { sort?: SearchSort },
  breadth: Breadth,
): Promise<Drawn> {
  const { search } = ctx.store;
  const reading = await readQuery(text, search);
  const words = reading.words.slice(0, MOST_NAME_WORDS);
  const key = reading.words.join("");
  const needed = reading.terms.filter(({ optional }) => !optional);
  const keywords = keywordsIn(request).map((keyword) => [[keywordTerm(keyword)]]);
  const draw = drawOf(ctx, request, breadth.whole);
  const byText = (terms: readonly Term[], how: Draw): Promise<IndexEntry[]> =>
    search.byWords({ field: "text", all: [...terms.map(alternativesOf), ...keywords] }, how);

  const last = reading.terms.find(({ word }) => word === words.at(-1));
  const commonPrefix = !last || last.packages > COMMON_PREFIX_FROM;
  const byName = async (nameWords: readonly string[], limit: number): Promise<IndexEntry[]> =>
    nameWords.length === 0
      ? []
      : search.byWords(
          { field: "name", all: nameWords.slice(0, -1).map((word) => [[word]]), prefix: nameWords.at(-1) },
          { ...draw, limit, commonPrefix },
        );

  const { sort } = request;
  const meant = reading.terms.at(-1)?.meant;
  const [named, byNameWords, corrected, whole, reordered] = await Promise.all([
    search.byKeys(reading.nameKeys),
    byName(words, /^@[^/]*$/.test(text) ? Math.max(breadth.names, SCOPES_AMONG) : breadth.names),
    meant ? byName([...words.slice(0, -1), meant], breadth.part) : [],
    text && needed.length === 0 ? [] : byText(needed, draw),
    (sort === "growth" || sort === "published") && (needed.length > 0 || hasFilters(request))
      ? byText(needed, { ...draw, orderBy: sort })
      : [],
  ]);
  const fewNames = key !== "" && byNameWords.length < breadth.names;
  // Among all names with a word that starts with `r`, few of the most popular start with `react r`.
  const mayStartName = fewNames || (words.length > 1 && reading.unfinished);
  const startsAnotherWord = words.length > 1 && words.at(-1)?.length === 1;
  const [starting, ...parts] = await Promise.all([
    mayStartName ? search.byKeyPrefix(key, breadth.part) : [],
    ...(whole.length < breadth.whole ? partsOf(needed).slice(0, breadth.parts) : []).map((part) =>
      byText(part, { ...draw, limit: breadth.part }),
    ),
  ]);
  const isOnItsWay = named.length === 0 && starting.some((entry) => (monthOf(entry) ?? 0) >= WELL_KNOWN_FROM);
  const misspelt =
    fewNames && !startsAnotherWord && !isOnItsWay ? await search.byKeys(slipKeysOf(reading)) : [];

  const candidates = new Map<string, Candidate>();
  for (const entry of [named, byNameWords, corrected, whole, reordered, starting, ...parts].flat())
    candidates.set(entry.name, { entry });
  for (const entry of misspelt) candidates.set(entry.name, { entry, misspelt: true });
  if (breadth.mentions) {
    const mentions = await mentionsIn(whole.slice(0, breadth.names), reading, search);
    for (const [name, entry] of await ctx.store.packages.entries([...mentions.keys()]))
      candidates.set(name, { ...candidates.get(name), entry, mentioned: mentions.get(name) });
  }
  // Names that only start with the query are not among the matches of its words.
  const more = whole.length >= breadth.whole || (!fewNames && whole.length < byNameWords.length);
  return { reading, candidates, more };
}
