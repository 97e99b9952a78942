// Suggestions while typing, from the store alone.
import { searchTextOf } from "../../model/query.ts";
import { rank } from "../../model/search/ranking.ts";
import { type Summary, toSummary } from "../../model/summary.ts";
import type { Context } from "../context.ts";
import { drawCandidates } from "./candidates.ts";

const SUGGESTIONS = 8;
const CANDIDATES = 24;

export async function suggest(ctx: Context, input: string): Promise<Summary[]> {
  const text = searchTextOf(input);
  const candidates = await drawCandidates(ctx, text, {}, CANDIDATES);
  return rank([...candidates.values()], text, "relevance")
    .slice(0, SUGGESTIONS)
    .map(toSummary);
}
