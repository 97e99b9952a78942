// Fetches everything that judging a set of packages needs, the most downloaded first.
import { needingAttention } from "../../model/attention/order.ts";
import { needsShareOfLines } from "../../model/attention/rules/exposed-version.ts";
import { mayBeOnOldMajor } from "../../model/attention/rules/old-major.ts";
import { type PackageName, scopeOf } from "../../model/package/names.ts";
import { blankEntry, sumOfLast } from "../../model/search/index-entry.ts";
import { type Card, highestFirst, type IndexEntry } from "../../model/search/summary.ts";
import { type Context, withFreshAnswers, withMemoizedLoads } from "../context.ts";
import { loadVersionCounts } from "../downloads/adoption.ts";
import { countFailed, countPackages } from "../downloads/count.ts";
import { recountOutdated } from "../downloads/recount.ts";
import type { SeriesByName } from "../downloads/series.ts";
import { pinSnoozes } from "../watchlist/snoozes.ts";
import { gatherCodeEvidence } from "./code-evidence.ts";
import { REGISTRY_EVIDENCE, storedValues } from "./evidence.ts";
import { storedFigures } from "./figures.ts";
import { createInstallReader } from "./install-evidence.ts";
import { judgeStored } from "./judgement.ts";
import { gatherLineDependents } from "./line-dependents.ts";
import { gatherRegistryEvidence } from "./registry-evidence.ts";
import { fetchRepositories } from "./repositories.ts";

const BATCH_SIZE = 40;
/** The packages on the first screen, whose reasons are worth a request for their context. */
const WITH_CONTEXT = 5;

async function entriesOf(ctx: Context, names: readonly PackageName[]): Promise<IndexEntry[]> {
  const entries = await ctx.store.packages.entries(names);
  return names.map((name) => entries.get(name) ?? blankEntry(name));
}

/** One run over a set of packages. The registry and the far slower downloads service are read side by side. */
interface Run {
  ctx: Context;
  names: readonly PackageName[];
  /** Grows as counts arrive. */
  counted: SeriesByName;
  /** Each package's reading of the registry, once it has begun. It gives the packages that it could not read. */
  readings: Map<PackageName, Promise<PackageName[]>>;
}

async function byReach({ ctx, counted }: Run, names: readonly PackageName[]): Promise<PackageName[]> {
  const reaches = (await entriesOf(ctx, names)).map(({ name, downloads }) => {
    const lookup = counted.get(name);
    return {
      name,
      month: lookup?.status === "found" ? sumOfLast(lookup.value, 30) : (downloads?.month ?? null),
    };
  });
  return reaches.sort(highestFirst(({ month }) => month)).map(({ name }) => name);
}

/** Ranks again before each batch, since a first load learns the packages' reach as it goes. */
async function* mostUsedFirst(run: Run): AsyncGenerator<PackageName[]> {
  for (let rest = run.names; rest.length > 0 && !run.ctx.stopping.aborted; ) {
    const ranked = await byReach(run, rest);
    rest = ranked.slice(BATCH_SIZE);
    yield ranked.slice(0, BATCH_SIZE);
  }
}

/** Reads those that nothing else has begun to, and waits for them all. */
async function registryRead({ ctx, readings }: Run, names: readonly PackageName[]): Promise<void> {
  const rest = names.filter((name) => !readings.has(name));
  const reading = gatherRegistryEvidence(ctx, rest);
  for (const name of rest) readings.set(name, reading);
  await Promise.all([reading, ...names.map((name) => readings.get(name))]);
}

/** Every record comes before any tree. Gives the packages that could not be read in full. */
async function fetchFromRegistry(run: Run, reachKnown: Promise<unknown>): Promise<PackageName[]> {
  for await (const batch of mostUsedFirst(run)) await registryRead(run, batch);
  await recountOutdated(run.ctx, run.counted);
  const failed = (await Promise.all(new Set(run.readings.values()))).flat();
  await reachKnown;
  const gatherInstalls = createInstallReader(run.ctx);
  for await (const batch of mostUsedFirst(run)) {
    failed.push(...(await gatherInstalls(batch)));
    await gatherLineDependents(run.ctx, batch);
  }
  return failed;
}

/** Starts once reach is known, so that a small allowance goes to the packages that matter. */
async function fetchFromGithub(run: Run, reachKnown: Promise<unknown>): Promise<void> {
  await reachKnown;
  for await (const batch of mostUsedFirst(run)) {
    await registryRead(run, batch);
    if (!(await fetchRepositories(run.ctx, batch))) return;
  }
}

/** False when the service failed so often that some were given up on. */
async function count({ ctx, counted }: Run, names: readonly PackageName[]): Promise<boolean> {
  await countPackages(ctx, names, (series) => {
    for (const [name, lookup] of series) counted.set(name, lookup);
  });
  return names.every((name) => counted.has(name));
}

/** One request a package, so only where a rule needs them. */
async function fetchVersionCounts(
  ctx: Context,
  cards: readonly Card[],
  isNeeded: typeof needsShareOfLines,
): Promise<void> {
  const evidence = await storedValues(
    ctx,
    REGISTRY_EVIDENCE,
    cards.map(({ name }) => name),
  );
  for (const card of cards.filter((each) => isNeeded(each, evidence.get(each.name)))) {
    const lookup = await loadVersionCounts(ctx, card.name);
    if (lookup.status === "unavailable" && lookup.retryAfterMs !== undefined) return;
  }
}

/** What costs a request a package, in order of reach. */
async function fetchSingleCounts(run: Run): Promise<void> {
  for await (const batch of mostUsedFirst(run)) {
    if (!(await count(run, batch.filter(scopeOf)))) return;
    await registryRead(run, batch);
    await fetchVersionCounts(run.ctx, (await storedFigures(run.ctx, batch)).cards, needsShareOfLines);
  }
}

export interface SignalOptions {
  /** A search under way. It resolves to whether it has put the packages' reach into the index. */
  listed?: Promise<boolean>;
  /** How many packages' code may be read. */
  analyses: number;
  /** Called once records, trees and advisories are in, which may be long before counts and analyses. */
  onRegistryRead?(): Promise<void>;
}

/** Gives the packages whose record, dependencies, advisories or counts could not be read. */
export async function fetchSignals(
  outer: Context,
  names: readonly PackageName[],
  { listed = Promise.resolve(false), analyses, onRegistryRead }: SignalOptions,
): Promise<PackageName[]> {
  const ctx = withMemoizedLoads(withFreshAnswers(outer));
  await pinSnoozes(ctx, names);
  const run: Run = { ctx, names, counted: new Map(), readings: new Map() };
  const unscoped = names.filter((name) => !scopeOf(name));
  const inBulk = Promise.all([count(run, unscoped), listed]);
  const reachKnown = listed.then<unknown>((known) => known || inBulk);
  const [unread] = await Promise.all([
    fetchFromRegistry(run, reachKnown).then(async (failed) => {
      await onRegistryRead?.();
      await gatherCodeEvidence(ctx, await byReach(run, names), analyses);
      return failed;
    }),
    fetchFromGithub(run, reachKnown),
    inBulk.then(([answered]) => (answered ? fetchSingleCounts(run) : undefined)),
  ]);
  await pinSnoozes(ctx, names);
  const pressing = needingAttention((await judgeStored(ctx, names)).packages);
  await fetchVersionCounts(ctx, pressing.slice(0, WITH_CONTEXT), mayBeOnOldMajor);
  return [...new Set([...unread, ...names.filter((name) => countFailed(run.counted, name))])];
}
