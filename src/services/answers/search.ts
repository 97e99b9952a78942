import type { Static } from "typebox";
import * as Type from "typebox";
import type { Context } from "../context.ts";
import { type SearchRequest, search } from "../discovery/search.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { Count, cardFields, Name, orNull, Text, Texts } from "./schemas.ts";

/** Counts for scoped names come slowly. Those that are late are `pending`, and are there next time. */
export const COUNTS_WAIT_MS = 1500;

export const detailedCardFields = {
  ...cardFields,
  licenses: Texts,
  types: orNull(Type.Enum(["bundled", "definitely-typed", "none"])),
  unpackedSize: orNull(Count),
};

export const SearchAnswer = Type.Object({
  total: Count,
  more: Type.Boolean({ description: "The index holds more matches than these, which are the best." }),
  results: Type.Array(Type.Object(detailedCardFields, { title: "Summary" })),
  partial: Type.Boolean({ description: "An upstream did not answer, and `cause` says why." }),
  cause: orNull(Text),
  order: Text,
  unsorted: Type.Integer({
    description: "How many lack the fact that is sorted by. They come last, the best match first.",
  }),
  hidden: Type.Integer({ description: "How many matches the filters left out." }),
  lookalikeOf: orNull(
    Name,
    "The package that was probably meant, where the query is the name of a lookalike.",
  ),
});
export type SearchAnswer = Static<typeof SearchAnswer>;

export async function answerSearch(ctx: Context, request: SearchRequest): Promise<SearchAnswer> {
  const patience = { registry: NO_DEADLINE, all: NO_DEADLINE, countsMs: COUNTS_WAIT_MS };
  const { total, more, results, order, state, cause, unsorted, hidden, lookalike } = await search(
    ctx,
    request,
    patience,
  );
  return {
    total,
    more,
    results,
    partial: state === "unavailable",
    cause,
    order,
    unsorted,
    hidden,
    lookalikeOf: lookalike?.of.name ?? null,
  };
}
