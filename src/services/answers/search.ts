import type { Static } from "typebox";
import * as Type from "typebox";
import type { Context } from "../context.ts";
import { type SearchRequest, search } from "../discovery/search.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { Card, Count, orNull, Text } from "./schemas.ts";

/** Counts for scoped names come slowly. Those that are late are `pending`, and are there next time. */
export const COUNTS_WAIT_MS = 1500;

export const SearchAnswer = Type.Object({
  total: Count,
  more: Type.Boolean({ description: "The index holds more matches than these, which are the best." }),
  results: Type.Array(Card),
  partial: Type.Boolean({ description: "An upstream did not answer, and `cause` says why." }),
  cause: orNull(Text),
  order: Text,
});
export type SearchAnswer = Static<typeof SearchAnswer>;

export async function answerSearch(ctx: Context, request: SearchRequest): Promise<SearchAnswer> {
  const patience = { registry: NO_DEADLINE, all: NO_DEADLINE, countsMs: COUNTS_WAIT_MS };
  const { total, more, results, order, state, cause } = await search(ctx, request, patience);
  return { total, more, results, partial: state === "unavailable", cause, order };
}
