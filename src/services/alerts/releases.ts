// Notices new releases of watched packages: from the changes feed where it covers them, and else by polling.
import pMap from "p-map";
import type { PackageName } from "../../model/package/names.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { REGISTRY_EVIDENCE, storedValues } from "../account/evidence.ts";
import { isOnDefaultRegistry } from "../bot/public.ts";
import type { Context } from "../context.ts";
import { loadPackage } from "../package/record.ts";
import { MAX_AGE_MS } from "./alarms.ts";

const STATE_KEY = "alerts feed";
const MOST_PAGES = 30;
const RUN_MS = 5 * 60_000;
// The registry may serve a release some minutes after the feed has named it.
const RECHECK_FOR_MS = 3 * RUN_MS;
const MOST_POLLED = 1500;
const AT_ONCE = 4;

interface FeedState {
  sequence: number;
  /** Packages that the feed has named, or that could not be read, with when that was. */
  recheck: [name: PackageName, at: number][];
  /** Runs of polling still needed to cover what the feed did not. */
  turnsOwed: number;
  turn: number;
}

/** `named` is `null` when the feed cannot vouch for the time since the last run. */
async function readFeed(
  ctx: Context,
  from: number | undefined,
): Promise<{ sequence: number | undefined; named: Set<string> | null }> {
  const feed = ctx.upstreams.changes;
  if (!feed) return { sequence: undefined, named: null };
  try {
    const named = new Set<string>();
    for (let [page, sequence] = [0, from]; sequence !== undefined && page < MOST_PAGES; page++) {
      const { changes, lastSequence, caughtUp } = await feed.since(sequence, ctx.urgency);
      for (const { name } of changes) named.add(name);
      sequence = lastSequence;
      if (caughtUp) return { sequence, named };
    }
    return { sequence: await feed.latestSequence(ctx.urgency), named: null };
  } catch (error) {
    if (!(error instanceof UpstreamError)) throw error;
    return { sequence: from, named: null };
  }
}

export interface Noticed {
  /** Those whose record holds a release that their evidence does not. */
  moved: PackageName[];
  /** Call once they are dealt with, so that a run which is cut short is repeated. */
  commit(): Promise<void>;
}

export async function noticeReleases(ctx: Context, names: readonly PackageName[]): Promise<Noticed> {
  const state: Partial<FeedState> = JSON.parse((await ctx.store.state.get(STATE_KEY)) ?? "{}");
  const [now, turn] = [ctx.now(), (state.turn ?? 0) + 1];
  const isInFeed = (name: PackageName): boolean => isOnDefaultRegistry(ctx, name);
  const { sequence, named } = await readFeed(ctx, state.sequence);
  const watched = new Set(names);
  const recheck = new Map(state.recheck?.filter(([name]) => watched.has(name)));
  for (const name of names) if (named?.has(name) && isInFeed(name)) recheck.set(name, now);

  const owed = named ? (state.turnsOwed ?? 0) : Math.ceil(names.length / MOST_POLLED);
  const uncovered = names.filter((name) => owed > 0 || !isInFeed(name));
  const turns = Math.ceil(uncovered.length / MOST_POLLED);
  const polled = uncovered.filter((_, index) => index % turns === turn % turns);
  const evidence = await storedValues(ctx, REGISTRY_EVIDENCE, names);
  const unread = names.filter((name) => !evidence.has(name)).slice(0, MOST_POLLED);

  async function hasMoved(name: PackageName): Promise<boolean> {
    // The feed will not name again what was released before it took over.
    const isLastLook = isInFeed(name) && sequence !== undefined && sequence !== state.sequence && !named;
    const lookup = await loadPackage(ctx, name, recheck.has(name) || isLastLook ? 0 : MAX_AGE_MS);
    const known = evidence.get(name);
    if (lookup.status === "missing") return known?.version !== null;
    if (lookup.status !== "found" || lookup.stale) {
      if (isInFeed(name) && (named || isLastLook)) recheck.set(name, now);
      return false;
    }
    const { latest, versionCount } = lookup.value;
    const isWhole = known?.releases !== undefined && known.releases.coverage !== "stale";
    return !isWhole || known.version !== latest.version || known.versionCount !== versionCount;
  }
  const asked = [...new Set([...recheck.keys(), ...polled, ...unread])];
  const verdicts = await pMap(asked, hasMoved, { concurrency: AT_ONCE });
  const next = {
    sequence,
    recheck: [...recheck].filter(([, at]) => now - at < RECHECK_FOR_MS),
    turnsOwed: Math.max(owed - 1, 0),
    turn,
  };
  return {
    moved: asked.filter((_, index) => verdicts[index]),
    commit: () => ctx.store.state.set(STATE_KEY, JSON.stringify(next)),
  };
}
