// Draws a bounded set of candidates from the index, most popular first, for the model to rank.
import { DAY_MS } from "../../model/day.ts";
import { AGE_DAYS, type SearchFilters } from "../../model/search/options.ts";
import type { Candidate } from "../../model/search/ranking.ts";
import { keywordTerm, squash, stemsOf, wordsOf } from "../../model/search/terms.ts";
import { spellingsNear } from "../../model/search/typos.ts";
import type { IndexEntry } from "../../model/summary.ts";
import type { RowFilter } from "../../store/search.ts";
import type { Context } from "../context.ts";

const MOST_WORDS = 8;
const FEW = 10;

const rowFilterOf = (ctx: Context, { license, types, age }: SearchFilters): RowFilter => ({
  license,
  typed: types,
  publishedSince: age && new Date(ctx.now() - AGE_DAYS[age] * DAY_MS).toISOString(),
});

export function passesFilters(ctx: Context, entry: IndexEntry, filters: SearchFilters): boolean {
  const { license, typed, publishedSince } = rowFilterOf(ctx, filters);
  const { keyword } = filters;
  const licenseIds = entry.licenses
    .flatMap((each) => [each, ...each.split(/[\s()]+/)])
    .map((id) => id.toLowerCase());
  return (
    (!keyword || entry.keywords.some((each) => squash(each) === squash(keyword))) &&
    (!license || licenseIds.includes(license.toLowerCase())) &&
    (!typed || entry.types === "bundled" || entry.types === "definitely-typed") &&
    (!publishedSince || (entry.published ?? "") >= publishedSince)
  );
}

/** `limit` bounds each way of matching. */
export async function drawCandidates(
  ctx: Context,
  text: string,
  filters: SearchFilters,
  limit: number,
): Promise<Map<string, Candidate>> {
  const { search } = ctx.store;
  const filter = rowFilterOf(ctx, filters);
  const key = squash(text);
  const words = wordsOf(text).slice(0, MOST_WORDS);
  const stems = stemsOf(text).slice(0, MOST_WORDS);
  const keyword = filters.keyword ? [keywordTerm(filters.keyword)] : [];
  const byText = (terms: string[]): Promise<IndexEntry[]> =>
    search.byWords({ field: "text", terms: [...terms, ...keyword] }, limit, filter);
  const drawn = await Promise.all([
    search.byKeys(key ? [key] : []),
    search.byWords({ field: "name", terms: words.slice(0, -1), prefix: words.at(-1) }, limit, filter),
    words.length > 1 ? search.byWords({ field: "name", terms: [], prefix: key }, limit, filter) : [],
    byText(stems),
  ]);
  const candidates = new Map<string, Candidate>(drawn.flat().map((entry) => [entry.name, { entry }]));
  if (stems.length > 2 || (stems.length === 2 && candidates.size < FEW)) {
    const looser = await Promise.all(stems.map((_, omitted) => byText(stems.toSpliced(omitted, 1))));
    for (const entry of looser.flat()) candidates.set(entry.name, { entry });
  }
  for (const entry of await search.byKeys(spellingsNear(key)))
    candidates.set(entry.name, { entry, misspelt: true });
  return candidates;
}
