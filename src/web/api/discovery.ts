import * as Type from "typebox";
import { quote } from "../../model/input-error.ts";
import { parsePackageName } from "../../model/package/names.ts";
import { AlternativesAnswer, answerAlternatives } from "../../services/answers/alternatives.ts";
import { Card, Count, Instant, orNull, summaryFields, Text } from "../../services/answers/schemas.ts";
import {
  answerSearch,
  COUNTS_WAIT_MS,
  detailedCardFields,
  SearchAnswer,
} from "../../services/answers/search.ts";
import { LISTS, loadListPage } from "../../services/discovery/lists.ts";
import { loadDependents, loadRelated } from "../../services/discovery/neighbours.ts";
import { suggest } from "../../services/discovery/suggest.ts";
import { loadPackage } from "../../services/package/record.ts";
import { deadlineIn } from "../../services/resources/deadline.ts";
import { need, Problem } from "../http/reply/problem.ts";
import { page, q, searchFields, size } from "../http/request/fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Discovery";

export function discoveryApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group,
    path: "/search",
    summary: "Search the index and the registry",
    query: { ...searchFields, size: size(20, 250) },
    answer: SearchAnswer,
    async handle({ query }) {
      const value = await answerSearch(ctx, query);
      return { value };
    },
  });

  route({
    group,
    path: "/suggest",
    summary: "Suggestions for a half-typed query, from the store alone",
    query: { q },
    answer: Type.Object({
      results: Type.Array(Type.Object(summaryFields)),
      wanted: orNull(Text, "The version, tag or range that was typed after a name."),
      account: orNull(Text, "The account that the query names, whether or not it exists."),
    }),
    handle: async ({ query }) => ({ value: await suggest(ctx, query.q) }),
  });

  route({
    group,
    path: "/discover/{list}",
    summary: "The popular, trending, newest or random packages",
    query: { page, size: size(20, 250), order: searchFields.order },
    answer: Type.Object({
      total: Type.Integer({ description: "How many packages all its pages hold." }),
      order: Text,
      pool: Type.Integer({ description: "How many packages the list was drawn from." }),
      results: Type.Array(
        Type.Object({
          ...detailedCardFields,
          created: orNull(Instant),
          trend: orNull(Type.Number(), "Growth without spikes."),
        }),
      ),
    }),
    async handle({ rest, query }) {
      const name = LISTS.find((list) => list === rest);
      if (!name)
        throw new Problem(404, `There is no list named ${quote(rest)}. The lists are ${LISTS.join(", ")}.`);
      const { pool, results, total, order } = await loadListPage(
        ctx,
        name,
        query,
        deadlineIn(COUNTS_WAIT_MS),
      );
      return {
        value: { pool, results, total, order },
        cachePolicy: name === "random" ? "volatile" : undefined,
      };
    },
  });

  route({
    group,
    path: "/dependents/{name}",
    summary: "The packages in the store that depend on it, most downloaded first",
    query: { page, size: size(20, 250) },
    answer: Type.Object({ total: Count, results: Type.Array(Card) }),
    async handle({ rest, query }) {
      const value = await loadDependents(ctx, parsePackageName(rest), query, deadlineIn(COUNTS_WAIT_MS));
      return { value };
    },
  });

  route({
    group,
    path: "/alternatives/{name}",
    summary: "Packages that do the same job, and the e18e community's replacement",
    answer: AlternativesAnswer,
    async handle({ rest }) {
      const record = need(await loadPackage(ctx, parsePackageName(rest))).value;
      return { value: await answerAlternatives(ctx, record) };
    },
  });

  route({
    group,
    path: "/related/{name}",
    summary: "The packages in the store that share its keywords",
    answer: Type.Object({ results: Type.Array(Card) }),
    async handle({ rest }) {
      const record = need(await loadPackage(ctx, parsePackageName(rest))).value;
      const results = await loadRelated(ctx, record, deadlineIn(COUNTS_WAIT_MS));
      return { value: { results } };
    },
  });
}
