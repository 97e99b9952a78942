// Suggestions while typing, from the store alone.
import type { AccountName } from "../../model/package/names.ts";
import { passesFilters, takeQualifiers } from "../../model/search/options.ts";
import { extrasOf, searchTextOf } from "../../model/search/query.ts";
import { byRelevance } from "../../model/search/ranking.ts";
import { type Summary, toSummary } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { drawCandidates } from "./candidates.ts";
import { markMeantAmongDrawn } from "./lookalikes.ts";

const SUGGESTIONS = 8;
const BREADTH = { names: 20, whole: 12, part: 6, parts: 2 };

export interface Suggestions {
  results: Summary[];
  /** The version, tag or range that was typed after a name. */
  wanted: string | null;
  /** The account that the query names, whether or not it exists. */
  account: AccountName | null;
}

export async function suggest(ctx: Context, input: string): Promise<Suggestions> {
  const { text, filters } = takeQualifiers(searchTextOf(input), {});
  const drawn = await drawCandidates(ctx, text, filters, BREADTH);
  await markMeantAmongDrawn(ctx, drawn);
  const results = byRelevance(drawn.candidates.values(), drawn.reading, "relevance")
    .filter((entry) => passesFilters(entry, filters, ctx.now()))
    .slice(0, SUGGESTIONS)
    .map(toSummary);
  return { results, ...extrasOf(input) };
}
