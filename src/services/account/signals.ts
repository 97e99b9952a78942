// Fetches everything that judging a set of packages needs, the most downloaded first.
import { needsVersionCounts } from "../../model/attention/judge.ts";
import { blankEntry } from "../../model/index-entry.ts";
import type { PackageName } from "../../model/names.ts";
import { inBatches } from "../../model/paging.ts";
import { githubSlug } from "../../model/repository.ts";
import { highestFirst, type IndexEntry, monthOf } from "../../model/summary.ts";
import { mapLimited } from "../../runtime/waiting.ts";
import { type Context, withFreshAnswers, withOneLoadEach } from "../context.ts";
import { loadVersionCounts } from "../downloads/adoption.ts";
import { countPackages, toCards } from "../downloads/cards.ts";
import { loadRepository } from "../package/repository.ts";
import { checkHealth, storedHealth } from "./health.ts";

const HEALTH_BATCH = 40;

export async function entriesOf(ctx: Context, names: readonly PackageName[]): Promise<IndexEntry[]> {
  const entries = await ctx.store.packages.entries(names);
  return names.map((name) => entries.get(name) ?? blankEntry(name));
}

const byReach = async (ctx: Context, names: readonly PackageName[]): Promise<PackageName[]> =>
  (await entriesOf(ctx, names)).sort(highestFirst(monthOf)).map(({ name }) => name);

async function fetchRepositories(ctx: Context, names: readonly PackageName[]): Promise<void> {
  const health = await storedHealth(ctx, names);
  await mapLimited(names, 4, async (name) => {
    const repository = health.get(name)?.repository ?? null;
    if (githubSlug(repository)) await loadRepository(ctx, name, repository);
  });
}

async function fetchHealth(ctx: Context, names: readonly PackageName[]): Promise<number> {
  let failed = 0;
  for (const batch of inBatches(names, HEALTH_BATCH)) {
    if (!ctx.stopping.aborted) failed += await checkHealth(ctx, batch);
  }
  await fetchRepositories(ctx, names);
  return failed;
}

/** One request a package, so only for those that have an older major and real use. */
async function fetchVersionCounts(ctx: Context, names: readonly PackageName[]): Promise<void> {
  const health = await storedHealth(ctx, names);
  for (const card of await toCards(ctx, await entriesOf(ctx, names), null)) {
    if (!ctx.stopping.aborted && needsVersionCounts(card, health.get(card.name)))
      await loadVersionCounts(ctx, card.name);
  }
}

/** Returns how many packages could not be read from the registry. */
export async function fetchSignals(outer: Context, given: readonly PackageName[]): Promise<number> {
  const ctx = withOneLoadEach(withFreshAnswers(outer));
  const names = await byReach(ctx, given);
  const [failed, counted] = await Promise.all([fetchHealth(ctx, names), countPackages(ctx, names)]);
  // Counts that arrived before their package was indexed are written now, from the store.
  await countPackages(
    ctx,
    names.filter((name) => counted.get(name)?.status !== "unavailable"),
  );
  await fetchVersionCounts(ctx, await byReach(ctx, names));
  return failed;
}
