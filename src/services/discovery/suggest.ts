// Suggestions while typing, from the store alone.

import { passesFilters, takeQualifiers } from "../../model/search/options.ts";
import { searchTextOf } from "../../model/search/query.ts";
import { rank } from "../../model/search/ranking.ts";
import { type Summary, toSummary } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { drawCandidates } from "./candidates.ts";

const SUGGESTIONS = 8;
const BREADTH = { names: 20, whole: 12, part: 6 };

export async function suggest(ctx: Context, input: string): Promise<Summary[]> {
  const { text, filters } = takeQualifiers(searchTextOf(input), {});
  const { reading, candidates } = await drawCandidates(ctx, text, filters, BREADTH);
  return rank(candidates.values(), reading, "relevance")
    .filter((entry) => passesFilters(entry, filters, ctx.now()))
    .slice(0, SUGGESTIONS)
    .map(toSummary);
}
