// The share of model-labelled queries with right answers in the top five, on the shared catalogue.
import type { Benchmark, Result } from "./result.ts";
import { verdict, withRig } from "./rig.ts";
import { ask, CATALOGUE, INDEX_ALONE, importFile, skippedWithoutCatalogue } from "./search/catalogue.ts";
import { NEEDS_HELD_OUT } from "./search/held-out-needs.ts";
import { NEEDS_TUNING } from "./search/labelled-needs.ts";
import { HELD_OUT, type LabelledQuery, TUNING } from "./search/labelled-queries.ts";

const TOP = 5;
const ONE_RIGHT = { least: 1, words: "a right answer", target: 0.9 };
const TWO_RIGHT = { least: 2, words: "two right answers", target: 0.85 };

async function judge(
  url: string,
  set: string,
  queries: readonly LabelledQuery[],
  { least, words, target }: typeof ONE_RIGHT,
): Promise<Result> {
  const right: LabelledQuery[] = [];
  for (const labelled of queries) {
    const { names } = await ask(url, "search", labelled.query);
    const hits = names.slice(0, TOP).filter((name) => labelled.answers.includes(name));
    if (hits.length >= least) right.push(labelled);
  }
  const byKind = [...new Set(queries.map(({ kind }) => kind))].map((kind) => {
    const count = (among: readonly LabelledQuery[]): number =>
      among.filter((each) => each.kind === kind).length;
    return `${kind}s ${count(right)}/${count(queries)}`;
  });
  const share = right.length / queries.length;
  return {
    name: `Search: ${words} in the top five, ${set}`,
    measured: `${(share * 100).toFixed(0)}% of ${queries.length} (${byKind.join(", ")})`,
    target: `≥ ${target * 100}%`,
    outcome: verdict(share >= target),
  };
}

export const run: Benchmark = async () =>
  skippedWithoutCatalogue("Search quality") ??
  withRig(async ({ env, serve }) => {
    await importFile(CATALOGUE, env);
    const { url } = await serve(INDEX_ALONE);
    return [
      await judge(url, "queries tuned on", TUNING, ONE_RIGHT),
      await judge(url, "held-out queries", HELD_OUT, ONE_RIGHT),
      await judge(url, "needs tuned on", NEEDS_TUNING, TWO_RIGHT),
      await judge(url, "held-out needs", NEEDS_HELD_OUT, TWO_RIGHT),
    ];
  });
