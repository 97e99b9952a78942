import type { Card } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { type SearchRequest, search } from "../discovery/search.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";

/** Counts for scoped names come slowly. Those that are late are `pending`, and are there next time. */
export const COUNTS_WAIT_MS = 1500;

export interface SearchAnswer {
  total: number;
  /** The index holds more matches than these, which are the best. */
  more: boolean;
  results: Card[];
  /** An upstream did not answer, and `cause` says why. */
  partial: boolean;
  cause: string | null;
  order: string;
}

export async function answerSearch(ctx: Context, request: SearchRequest): Promise<SearchAnswer> {
  const patience = { registry: NO_DEADLINE, all: NO_DEADLINE, countsMs: COUNTS_WAIT_MS };
  const { total, more, results, order, state, cause } = await search(ctx, request, patience);
  return { total, more, results, partial: state === "unavailable", cause, order };
}
