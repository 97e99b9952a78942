// An account's dashboard: its packages judged, its tasks, its totals, and what changed.
import type { JudgedPackage } from "../../model/attention/judge.ts";
import { type Task, tasksOf } from "../../model/attention/tasks.ts";
import { type Totals, totalsOf } from "../../model/attention/totals.ts";
import { dayOf } from "../../model/day.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { AccountName, PackageName } from "../../model/package/names.ts";
import { noteDoubt } from "../../runtime/reads.ts";
import { ageOf, type Context } from "../context.ts";
import { inBackground, runInBackground, singleFlight } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { defineDerived } from "../resources/derived.ts";
import { latestChanges, type WeeklyChanges } from "./changes.ts";
import { judgeStored } from "./judgement.ts";
import { type AccountPackages, loadAccountList } from "./list.ts";
import { type RefreshState, refreshAccount, refreshKey, refreshState } from "./refresh.ts";

// Until then, a refresh goes on unannounced behind what is stored.
const OUTDATED_MS = 3_600_000;

interface Description extends Omit<AccountPackages, "names">, Totals {
  name: AccountName;
  /** Most downloaded first. */
  packages: JudgedPackage[];
  /** Most pressing first. */
  tasks: Task[];
  /** Packages not yet fully loaded and judged. At least 1 while a refresh is under way. */
  pending: number;
  /** Packages whose issues or commits a GitHub token would add. */
  awaitingToken: PackageName[];
  changes: WeeklyChanges | null;
}

export interface Account extends Description {
  /** When its last refresh ended. */
  checkedAt: number | null;
  /** Whether that is too long ago to say that nothing is wrong. */
  outdated: boolean;
}

const described = defineDerived<Description>({ max: 50 });

/** Once loading has ended, what is still absent has failed. */
export const asSettled = (each: JudgedPackage): JudgedPackage =>
  each.counts === "pending" ? { ...each, counts: "unavailable" } : each;

/** `loadingSince` is `null` unless a refresh is under way. What was read no later than it is still to be read again. */
async function describe(
  ctx: Context,
  name: AccountName,
  list: AccountPackages,
  loadingSince: number | null,
): Promise<Description> {
  const [judgement, changes] = await Promise.all([judgeStored(ctx, list.names), latestChanges(ctx, name)]);
  const packages = loadingSince === null ? judgement.packages.map(asSettled) : judgement.packages;
  return {
    name,
    type: list.type,
    complete: list.complete,
    packages,
    tasks: tasksOf(packages),
    pending: loadingSince === null ? 0 : Math.min(judgement.incomplete(loadingSince) || 1, packages.length),
    awaitingToken: judgement.awaitingToken,
    changes,
    ...totalsOf(packages, judgement.series),
  };
}

const isOutdated = (ctx: Context, at: number | null): boolean =>
  at !== null && ageOf(ctx, at) >= Math.max(OUTDATED_MS, ctx.settings.refreshMs);

/** Starts a refresh that is due. Resolves to whether one that the reader should wait for is still under way. */
async function refreshIfDue(
  ctx: Context,
  name: AccountName,
  list: AccountPackages,
  { state, at }: RefreshState,
  deadline: Deadline,
): Promise<boolean> {
  if (state === "fresh" || ctx.settings.offline) return false;
  const key = refreshKey(name);
  const refresh = (inner: Context): Promise<number> =>
    refreshAccount(inner, name, list, { analyses: ctx.settings.accountAnalyses });
  const matters = state === "first" || isOutdated(ctx, at);
  if (state === "due" && ctx.whenStale === "revalidate-in-background") {
    runInBackground(ctx, key, refresh);
    noteDoubt("stale");
    return matters;
  }
  // The first visitor waits a little. Those who come while it loads are shown its progress at once.
  if (ctx.flights.has(key) && ctx.whenStale === "revalidate-in-background") return true;
  return (await deadline.or(singleFlight(inBackground(ctx), key, refresh), null)) === null && matters;
}

export async function loadAccount(
  ctx: Context,
  name: AccountName,
  deadline: Deadline,
): Promise<Lookup<Account>> {
  const lookup = await deadline.lookup(loadAccountList(ctx, name));
  if (lookup.status !== "found") return lookup;
  const list = lookup.value;
  const before = await refreshState(ctx, name, list);
  const loading = await refreshIfDue(ctx, name, list, before, deadline);
  if (loading) noteDoubt("pending");
  const { at } = loading || before.state === "fresh" ? before : await refreshState(ctx, name, list);
  const since = loading ? (at ?? 0) : null;
  const key = `${name} ${since} ${lookup.fetchedAt} ${dayOf(ctx.now())}`;
  const description = await described(ctx, key, () => describe(ctx, name, list, since));
  return mapLookup(lookup, () => ({ ...description, checkedAt: at, outdated: isOutdated(ctx, at) }));
}
