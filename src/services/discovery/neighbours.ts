// Packages around a package, among those that the store knows: its dependents, and those like it.
import type { PackageName } from "../../model/package/names.ts";
import type { LivePackage } from "../../model/package/package.ts";
import type { Paging } from "../../model/paging.ts";
import { type Card, highestFirst, type IndexEntry, monthOf } from "../../model/search/summary.ts";
import { keywordTerm } from "../../model/search/terms.ts";
import type { Context } from "../context.ts";
import { toCards } from "../downloads/cards.ts";
import type { Deadline } from "../resources/deadline.ts";

const RELATED = { shown: 6, keywordsUsed: 12, drawnEach: 50 };

export interface Dependents {
  total: number;
  results: Card[];
}

export async function loadDependents(
  ctx: Context,
  name: PackageName,
  { page, size }: Paging,
  deadline: Deadline,
): Promise<Dependents> {
  const { packages } = ctx.store;
  const [total, entries] = await Promise.all([
    packages.countRelatedTo("dependency", name),
    packages.relatedTo("dependency", name, { offset: (page - 1) * size, limit: size }),
  ]);
  return { total, results: await toCards(ctx, entries, deadline) };
}

/** By keywords in common, then by downloads. */
export async function loadRelated(
  ctx: Context,
  { name, latest }: LivePackage,
  deadline: Deadline,
): Promise<Card[]> {
  const terms = latest.keywords.slice(0, RELATED.keywordsUsed).map(keywordTerm);
  const drawn = await Promise.all(
    terms.map((term) =>
      ctx.store.search.byWords({ field: "text", all: [[[term]]] }, { limit: RELATED.drawnEach }),
    ),
  );
  const others = new Map(
    drawn
      .flat()
      .filter((entry) => entry.name !== name && !entry.deprecated && !entry.placeholder)
      .map((entry) => [entry.name, entry]),
  );
  const likeness = (entry: IndexEntry): number =>
    entry.keywords.filter((keyword) => terms.includes(keywordTerm(keyword))).length *
    Math.log10(100 + (monthOf(entry) ?? 0));
  const scored = [...others.values()].map((entry) => ({ name: entry.name, entry, score: likeness(entry) }));
  const best = scored.sort(highestFirst(({ score }) => score)).slice(0, RELATED.shown);
  return toCards(
    ctx,
    best.map(({ entry }) => entry),
    deadline,
  );
}
