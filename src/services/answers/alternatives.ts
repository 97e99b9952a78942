import type { Static } from "typebox";
import * as Type from "typebox";
import type { LivePackage } from "../../model/package/package.ts";
import type { Context } from "../context.ts";
import { loadAlternatives } from "../discovery/alternatives.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { orNull, Replacement, summaryFields, Text } from "./schemas.ts";

export const AlternativesAnswer = Type.Object({
  job: orNull(Text, "In words, for a well-known package."),
  results: Type.Array(
    Type.Object({
      ...summaryFields,
      source: Type.Enum(["e18e", "known", "alike"], {
        description: "The e18e community's list, our list of well-known jobs, or its own description.",
      }),
    }),
  ),
  replacement: Replacement,
});
export type AlternativesAnswer = Static<typeof AlternativesAnswer>;

export async function answerAlternatives(ctx: Context, record: LivePackage): Promise<AlternativesAnswer> {
  const { job, results, replacement } = await loadAlternatives(ctx, record, NO_DEADLINE);
  return { job, results, replacement };
}
