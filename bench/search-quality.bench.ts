// The share of model-labelled queries with a right answer in the top five, on the shared catalogue.
import type { Benchmark, Result } from "./result.ts";
import { verdict, withRig } from "./rig.ts";
import { ask, CATALOGUE, INDEX_ALONE, skippedWithoutCatalogue, timeImport } from "./search/catalogue.ts";
import { HELD_OUT, type LabelledQuery, TUNING } from "./search/labelled-queries.ts";

const TOP = 5;
const TARGET = 0.9;

async function judge(url: string, set: string, queries: readonly LabelledQuery[]): Promise<Result> {
  const right: LabelledQuery[] = [];
  for (const labelled of queries) {
    const { names } = await ask(url, "search", labelled.query);
    if (names.slice(0, TOP).some((name) => labelled.answers.includes(name))) right.push(labelled);
  }
  const byKind = [...new Set(queries.map(({ kind }) => kind))].map((kind) => {
    const count = (among: readonly LabelledQuery[]): number =>
      among.filter((each) => each.kind === kind).length;
    return `${kind}s ${count(right)}/${count(queries)}`;
  });
  const share = right.length / queries.length;
  return {
    name: `Search: a right answer in the top five, ${set}`,
    measured: `${(share * 100).toFixed(0)}% of ${queries.length} (${byKind.join(", ")})`,
    target: `≥ ${TARGET * 100}%`,
    outcome: verdict(share >= TARGET),
  };
}

export const run: Benchmark = async () =>
  skippedWithoutCatalogue("Search quality") ??
  withRig(async ({ env, serve }) => {
    await timeImport(CATALOGUE, env);
    const { url } = await serve(INDEX_ALONE);
    return [await judge(url, "queries tuned on", TUNING), await judge(url, "held-out queries", HELD_OUT)];
  });
