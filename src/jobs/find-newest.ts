// Finds first publishes in the changes feed. Loading a package gives the index its creation date.
import type { PackageName } from "../model/package/names.ts";
import { registryOf } from "../model/package/registries.ts";
import { inBatches } from "../model/paging.ts";
import { type Context, isPrivate } from "../services/context.ts";
import { loadPackage } from "../services/package/record.ts";
import { inBackground } from "../services/resources/background.ts";
import type { Change, Changes } from "../upstream/changes.ts";
import { describeChanged } from "./describe-top.ts";

const STATE_KEY = "newest";
/** How far behind the feed's end a poll may start, in sequence numbers. */
const LOOK_BACK = { first: 1000, resumed: 20_000 };
const MOST_PAGES = 5;
/** A record that has been written more often than this is hardly a new package's. */
const HIGHEST_REVISION = 5;
const MOST_LOADS = 100;
const AT_ONCE = 4;
const MOST_WAITING = 500;
/** The feed can announce a package before the registry serves it. */
const MOST_MISSES = 10;

interface Candidate {
  name: PackageName;
  misses: number;
}

interface Progress {
  sequence: number;
  /** Not confirmed yet, the most promising first. */
  waiting: Candidate[];
}

async function readFeed(
  ctx: Context,
  feed: Changes,
  resumeAt: number | undefined,
): Promise<{ sequence: number; changes: Change[] }> {
  const latest = await feed.latestSequence(ctx.urgency);
  // A position past the end is from a feed that has since started again.
  const canResume = resumeAt !== undefined && resumeAt <= latest;
  let sequence = Math.max(canResume ? resumeAt : latest - LOOK_BACK.first, latest - LOOK_BACK.resumed, 0);
  const changes: Change[] = [];
  for (let page = 0; page < MOST_PAGES && sequence < latest; page++) {
    const reply = await feed.since(sequence, ctx.urgency);
    changes.push(...reply.changes);
    sequence = reply.lastSequence;
    if (reply.caughtUp) break;
  }
  return { sequence, changes };
}

/** The latest first. A public package must not stand in for a private one of the same name. */
async function candidatesIn(ctx: Context, changes: readonly Change[]): Promise<Candidate[]> {
  const { registries } = ctx.settings;
  const young = changes
    .filter(({ revision }) => revision <= HIGHEST_REVISION)
    .map(({ name }) => name)
    .filter((name) => !isPrivate(ctx, name) && registryOf(registries, name) === registries.main);
  const known = await ctx.store.packages.entries(young);
  return [...new Set(young.reverse())]
    .filter((name) => !known.get(name)?.created || known.get(name)?.placeholder)
    .map((name) => ({ name, misses: 0 }));
}

/** Gives the lead back if it is worth trying again. */
async function confirm(ctx: Context, lead: Candidate): Promise<Candidate[]> {
  if (ctx.stopping.aborted) return [lead];
  const lookup = await loadPackage(ctx, lead.name, 0);
  const settled =
    lookup.status === "found" ? !lookup.stale : lookup.status === "missing" && lookup.unpublished;
  return settled || lead.misses + 1 >= MOST_MISSES ? [] : [{ ...lead, misses: lead.misses + 1 }];
}

/** One bounded poll. Rejects with `UpstreamError` when the feed fails, and keeps its place. */
export async function findNewest(given: Context): Promise<void> {
  const feed = given.upstreams.changes;
  if (!feed || given.settings.offline) return;
  const ctx = inBackground(given);
  const saved = await ctx.store.state.get(STATE_KEY);
  const before: Progress | undefined = saved ? JSON.parse(saved) : undefined;
  const { sequence, changes } = await readFeed(ctx, feed, before?.sequence);
  await describeChanged(
    ctx,
    changes.map(({ name }) => name),
  );
  const fresh = await candidatesIn(ctx, changes);
  const names = new Set(fresh.map(({ name }) => name));
  const leads = [...fresh, ...(before?.waiting ?? []).filter(({ name }) => !names.has(name))];

  const again: Candidate[] = [];
  for (const batch of inBatches(leads.slice(0, MOST_LOADS), AT_ONCE))
    again.push(...(await Promise.all(batch.map((lead) => confirm(ctx, lead)))).flat());
  const after: Progress = {
    sequence,
    waiting: [...leads.slice(MOST_LOADS), ...again].slice(0, MOST_WAITING),
  };
  if (JSON.stringify(after) !== saved) await ctx.store.state.set(STATE_KEY, JSON.stringify(after));
}
