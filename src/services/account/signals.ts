// Fetches everything that judging a set of packages needs, the most downloaded first.
import { needsVersionCounts } from "../../model/attention/judge.ts";
import { type PackageName, scopeOf } from "../../model/package/names.ts";
import { blankEntry, sumOfLast } from "../../model/search/index-entry.ts";
import { highestFirst, type IndexEntry } from "../../model/search/summary.ts";
import { type Context, withFreshAnswers, withOneLoadEach } from "../context.ts";
import { loadVersionCounts } from "../downloads/adoption.ts";
import { countFailed, countPackages } from "../downloads/count.ts";
import { recountOutdated } from "../downloads/recount.ts";
import type { SeriesByName } from "../downloads/series.ts";
import { storedFigures } from "./figures.ts";
import { checkHealth, storedHealth } from "./health.ts";
import { fetchRepositories } from "./repositories.ts";

const BATCH_SIZE = 40;

export async function entriesOf(ctx: Context, names: readonly PackageName[]): Promise<IndexEntry[]> {
  const entries = await ctx.store.packages.entries(names);
  return names.map((name) => entries.get(name) ?? blankEntry(name));
}

/** One run over a set of packages. The registry and the far slower downloads service are read side by side. */
interface Run {
  ctx: Context;
  names: readonly PackageName[];
  /** Grows as counts arrive. */
  counted: SeriesByName;
  /** Each package's check of health, once it has begun. A check gives the packages that it could not read. */
  checks: Map<PackageName, Promise<PackageName[]>>;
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

/** Checks those that nothing else has begun to, and waits for them all. */
async function healthChecked({ ctx, checks }: Run, names: readonly PackageName[]): Promise<void> {
  const rest = names.filter((name) => !checks.has(name));
  const check = checkHealth(ctx, rest);
  for (const name of rest) checks.set(name, check);
  await Promise.all([check, ...names.map((name) => checks.get(name))]);
}

async function fetchHealth(run: Run): Promise<void> {
  for await (const batch of mostUsedFirst(run)) await healthChecked(run, batch);
  await recountOutdated(run.ctx, run.counted);
}

/** Starts once reach is known, so that a small allowance goes to the packages that matter. */
async function fetchOpenIssues(run: Run, reachKnown: Promise<unknown>): Promise<void> {
  await reachKnown;
  for await (const batch of mostUsedFirst(run)) {
    await healthChecked(run, batch);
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

/** One request a package, so only for those that have an older major and real use. */
async function fetchVersionCounts(ctx: Context, names: readonly PackageName[]): Promise<void> {
  const [{ cards }, health] = await Promise.all([storedFigures(ctx, names), storedHealth(ctx, names)]);
  for (const card of cards.filter((each) => needsVersionCounts(each, health.get(each.name)))) {
    const lookup = await loadVersionCounts(ctx, card.name);
    if (lookup.status === "unavailable" && lookup.retryAfterMs !== undefined) return;
  }
}

/** What costs a request a package, in order of reach. */
async function fetchSingleCounts(run: Run): Promise<void> {
  for await (const batch of mostUsedFirst(run)) {
    if (!(await count(run, batch.filter(scopeOf)))) return;
    await healthChecked(run, batch);
    await fetchVersionCounts(run.ctx, batch);
  }
}

/**
 * Gives the packages whose record, dependencies, advisories or counts could not be read.
 * `listed` is a search under way, and resolves to whether it has put the packages' reach into the index.
 */
export async function fetchSignals(
  outer: Context,
  names: readonly PackageName[],
  listed: Promise<boolean> = Promise.resolve(false),
): Promise<PackageName[]> {
  const ctx = withOneLoadEach(withFreshAnswers(outer));
  const run: Run = { ctx, names, counted: new Map(), checks: new Map() };
  const unscoped = names.filter((name) => !scopeOf(name));
  const inBulk = Promise.all([count(run, unscoped), listed]);
  const reachKnown = listed.then<unknown>((known) => known || inBulk);
  await Promise.all([
    fetchHealth(run),
    fetchOpenIssues(run, reachKnown),
    inBulk.then(([answered]) => (answered ? fetchSingleCounts(run) : undefined)),
  ]);
  const unread = (await Promise.all(new Set(run.checks.values()))).flat();
  return [...new Set([...unread, ...names.filter((name) => countFailed(run.counted, name))])];
}
