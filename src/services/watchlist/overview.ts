// Everything that is watched, judged.
import type { JudgedPackage } from "../../model/attention/judge.ts";
import { needingAttention } from "../../model/attention/order.ts";
import type { Snooze } from "../../model/attention/snooze.ts";
import { type Task, tasksOf } from "../../model/attention/tasks.ts";
import { dayOf } from "../../model/day.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import type { AccountName } from "../../model/package/names.ts";
import { parseSubject } from "../../model/package/subject.ts";
import { highestFirst, monthOf } from "../../model/search/summary.ts";
import { noteDoubt } from "../../runtime/reads.ts";
import type { Watch } from "../../store/records/watchlist.ts";
import { type Account, asSettled, loadAccount } from "../account/account.ts";
import { type Judgement, judgeStored } from "../account/judgement.ts";
import type { Context } from "../context.ts";
import type { Deadline } from "../resources/deadline.ts";
import { defineDerived } from "../resources/derived.ts";
import { syncKey } from "./watchlist.ts";

export interface Watchlist {
  accounts: (Watch & { name: AccountName; account: Lookup<Account> })[];
  /** Those watched one by one, most downloaded first. */
  packages: JudgedPackage[];
  awaitingToken: Judgement["awaitingToken"];
  snoozes: Snooze[];
  /** Whether a refresh that the reader should wait for is under way. */
  loading: boolean;
}

interface Watched extends Pick<Watchlist, "packages" | "awaitingToken"> {
  accounts: (Watch & { name: AccountName })[];
  neverSynced: string[];
}

const watched = defineDerived<Watched>();

async function judgeWatches(ctx: Context): Promise<Watched> {
  const watches = (await ctx.store.watchlist.all()).map((watch) => ({
    watch,
    ...parseSubject(watch.subject),
  }));
  const { packages, awaitingToken } = await judgeStored(
    ctx,
    watches.flatMap((each) => (each.type === "package" ? [each.name] : [])),
  );
  return {
    packages,
    awaitingToken,
    accounts: watches.flatMap((each) =>
      each.type === "account" ? [{ ...each.watch, name: each.name }] : [],
    ),
    neverSynced: watches.flatMap(({ watch }) => (watch.syncedAt === null ? [watch.subject] : [])),
  };
}

export async function loadWatchlist(ctx: Context, deadline: Deadline): Promise<Watchlist> {
  const today = dayOf(ctx.now());
  const { packages, awaitingToken, neverSynced, ...rest } = await watched(ctx, today, () =>
    judgeWatches(ctx),
  );
  const [snoozes, accounts] = await Promise.all([
    ctx.store.snoozes.standing(today),
    Promise.all(
      rest.accounts.map(async (each) => ({ ...each, account: await loadAccount(ctx, each.name, deadline) })),
    ),
  ]);
  const syncing = neverSynced.some((subject) => ctx.flights.has(syncKey(subject)));
  if (syncing) noteDoubt("pending");
  const loading =
    syncing || accounts.some(({ account }) => account.status === "pending" || foundValue(account)?.pending);
  return {
    accounts,
    packages: syncing ? packages : packages.map(asSettled),
    awaitingToken,
    snoozes,
    loading,
  };
}

/** Over the packages of watched accounts too. */
export interface Agenda {
  everything: JudgedPackage[];
  pressing: JudgedPackage[];
  tasks: Task[];
  awaitingToken: number;
}

export function agendaOf(watchlist: Watchlist): Agenda {
  const sets = [watchlist, ...watchlist.accounts.flatMap(({ account }) => foundValue(account) ?? [])];
  const byName = new Map(sets.flatMap(({ packages }) => packages.map((each) => [each.name, each] as const)));
  const everything = [...byName.values()].sort(highestFirst(monthOf));
  return {
    everything,
    pressing: needingAttention(everything),
    tasks: tasksOf(everything),
    awaitingToken: new Set(sets.flatMap(({ awaitingToken }) => awaitingToken)).size,
  };
}
