// Draws from the index the packages that may do another's job, for the model to judge.
import { parseDependency } from "../../model/package/dependency.ts";
import type { LivePackage } from "../../model/package/package.ts";
import { alternativesAmong, jobOf, weighed } from "../../model/search/alternatives.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import { meaningfulWords, stem } from "../../model/search/terms.ts";
import type { Context } from "../context.ts";

const TELLING_WORDS = 4;
const DRAWN = { forEachPair: 25, forEachWord: 25, namingIt: 20 };
const CLAIM_WORDS = ["alternative", "replacement", "successor", "fork"].map((word) => [stem(word)]);

async function draw(ctx: Context, subject: IndexEntry): Promise<IndexEntry[]> {
  const { search } = ctx.store;
  const job = jobOf(subject);
  const terms = await search.countTerms([...job.keys()]);
  const telling = [...weighed(job, terms)]
    .filter(([term]) => (terms.counts.get(term) ?? 0) > 1)
    .sort((a, b) => b[1] - a[1])
    .slice(0, TELLING_WORDS)
    .map(([term]) => [[term]]);
  const ownName = meaningfulWords(subject.name).map((word) => [[stem(word)]]);
  const queries = [
    ...telling.map((word) => ({ all: [word], limit: DRAWN.forEachWord })),
    ...telling.flatMap((first, at) =>
      telling.slice(at + 1).map((second) => ({ all: [first, second], limit: DRAWN.forEachPair })),
    ),
    { all: [...ownName, CLAIM_WORDS], limit: DRAWN.namingIt },
  ];
  const drawn = await Promise.all(
    queries.map(({ all, limit }) => search.byWords({ field: "text", all }, { limit })),
  );
  return [...new Map(drawn.flat().map((entry) => [entry.name, entry])).values()];
}

/** What it installs, and what installs it, does another job. */
export async function findAlternatives(
  ctx: Context,
  subject: IndexEntry,
  { prod, optional, peer }: LivePackage["latest"]["dependencies"],
): Promise<IndexEntry[]> {
  const drawn = await draw(ctx, subject);
  const installed = new Set([...prod, ...optional, ...peer].map((pair) => parseDependency(...pair).package));
  const dependents = await ctx.store.search.dependentsAmong(
    subject.name,
    drawn.map(({ name }) => name),
  );
  const others = drawn.filter(({ name }) => !installed.has(name) && !dependents.has(name));
  const stems = new Set([subject, ...others].flatMap((entry) => [...jobOf(entry).keys()]));
  return alternativesAmong(subject, others, await ctx.store.search.countTerms([...stems]));
}
