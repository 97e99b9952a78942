// Draws a bounded set of candidates from the index, most popular first, for the model to rank.
import {
  keywordsIn,
  publishedSince,
  type SearchFilters,
  type SearchSort,
} from "../../model/search/options.ts";
import type { Candidate } from "../../model/search/ranking.ts";
import { nameKeysOf, type Reading, readQuery, type Term } from "../../model/search/reading.ts";
import { keywordTerm } from "../../model/search/terms.ts";
import { spellingsNear } from "../../model/search/typos.ts";
import type { IndexEntry } from "../../model/summary.ts";
import type { Alternatives } from "../../store/index-words.ts";
import type { Draw } from "../../store/search.ts";
import type { Context } from "../context.ts";

const MOST_NAME_WORDS = 8;
/** Looser draws are made from this many of the words that say most. */
const TELLING_WORDS = 4;

export interface Breadth {
  /** For each way of matching the whole query. */
  whole: number;
  /** For each way of matching a part of it. */
  part: number;
}

export interface Drawn {
  reading: Reading;
  candidates: Map<string, Candidate>;
  /** The index holds more matches than were drawn. */
  more: boolean;
}

const alternativesOf = ({ forms }: Term): Alternatives => forms.map(({ stems }) => stems);

/** The query with one word left out or, where it is long, each pair of its most telling words. */
function partsOf(terms: readonly Term[]): Term[][] {
  if (terms.length < 2) return [];
  const telling = terms.toSorted((a, b) => b.weight - a.weight).slice(0, TELLING_WORDS);
  if (telling.length === 2) return telling.map((term) => [term]);
  return telling.flatMap((first, index) => telling.slice(index + 1).map((second) => [first, second]));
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

  const { sort } = request;
  const [named, byNameWords, whole, reordered] = await Promise.all([
    search.byKeys(nameKeysOf(reading)),
    search.byWords(
      { field: "name", all: words.slice(0, -1).map((word) => [[word]]), prefix: words.at(-1) },
      draw,
    ),
    byText(needed, draw),
    sort === "growth" || sort === "published" ? byText(needed, { ...draw, orderBy: sort }) : [],
  ]);
  const fewNames = key !== "" && byNameWords.length < breadth.whole;
  const mayBeSlip = fewNames && (reading.terms.some(({ rare }) => rare) || !text.includes(" "));
  const [starting, misspelt, ...parts] = await Promise.all([
    fewNames ? search.byKeyPrefix(key, breadth.part) : [],
    mayBeSlip ? search.byKeys(spellingsNear(key)) : [],
    ...(whole.length < breadth.whole ? partsOf(needed) : []).map((part) =>
      byText(part, { ...draw, limit: breadth.part }),
    ),
  ]);

  const candidates = new Map<string, Candidate>();
  for (const entry of [named, byNameWords, whole, reordered, starting, ...parts].flat())
    candidates.set(entry.name, { entry });
  for (const entry of misspelt) candidates.set(entry.name, { entry, misspelt: true });
  return { reading, candidates, more: Math.max(byNameWords.length, whole.length) >= breadth.whole };
}
