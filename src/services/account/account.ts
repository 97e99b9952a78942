// An account's dashboard: its packages judged, its totals, and what changed.

import type { JudgedPackage } from "../../model/attention/judge.ts";
import { type Totals, totalsOf } from "../../model/attention/totals.ts";
import { dayOf } from "../../model/day.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { AccountName } from "../../model/package/names.ts";
import type { Context } from "../context.ts";
import { inBackground, runInBackground, singleFlight } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { defineDerived } from "../resources/derived.ts";
import { latestChanges, type WeeklyChanges } from "./changes.ts";
import { judgeStored } from "./judgement.ts";
import { type AccountPackages, loadAccountList } from "./list.ts";
import { refreshAccount, refreshKey, refreshState } from "./refresh.ts";

const DESCRIBED = defineDerived<Account>({ max: 20 });

export interface Account extends Omit<AccountPackages, "names">, Totals {
  name: AccountName;
  /** Most downloaded first. */
  packages: JudgedPackage[];
  /** Packages not yet fully loaded and judged. */
  pending: number;
  changes: WeeklyChanges | null;
}

/** Once loading has ended, what is still absent has failed. */
export const asSettled = (each: JudgedPackage): JudgedPackage =>
  each.counts === "pending" ? { ...each, counts: "unavailable" } : each;

async function describe(
  ctx: Context,
  name: AccountName,
  list: AccountPackages,
  loading: boolean,
): Promise<Account> {
  const [judgement, changes] = await Promise.all([judgeStored(ctx, list.names), latestChanges(ctx, name)]);
  const packages = loading ? judgement.packages : judgement.packages.map(asSettled);
  return {
    name,
    type: list.type,
    complete: list.complete,
    packages,
    pending: loading ? judgement.incomplete : 0,
    changes,
    ...totalsOf(packages, judgement.series),
  };
}

/** Starts a refresh if one is due. Resolves to whether a first one is still under way at the deadline. */
async function refreshIfDue(
  ctx: Context,
  name: AccountName,
  list: AccountPackages,
  deadline: Deadline,
): Promise<boolean> {
  const state = await refreshState(ctx, name, list);
  if (state === "fresh" || ctx.settings.offline) return false;
  const key = refreshKey(name);
  const refresh = (inner: Context): Promise<number> => refreshAccount(inner, name, list);
  if (state === "due" && ctx.whenStale === "refresh-behind") {
    runInBackground(ctx, key, refresh);
    return false;
  }
  // The first visitor waits a little. Those who come while it loads are shown its progress at once.
  if (ctx.flights.has(key) && ctx.whenStale === "refresh-behind") return true;
  return (
    (await deadline.or(singleFlight(inBackground(ctx), key, refresh), null)) === null && state === "first"
  );
}

export async function loadAccount(
  ctx: Context,
  name: AccountName,
  deadline: Deadline,
): Promise<Lookup<Account>> {
  const lookup = await deadline.lookup(loadAccountList(ctx, name));
  if (lookup.status !== "found") return lookup;
  const loading = await refreshIfDue(ctx, name, lookup.value, deadline);
  const key = `account ${name} ${loading} ${lookup.fetchedAt} ${dayOf(ctx.now())}`;
  const account = await DESCRIBED(ctx, key, () => describe(ctx, name, lookup.value, loading));
  return mapLookup(lookup, () => account);
}
