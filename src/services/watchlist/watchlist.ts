// Watching accounts and packages, and snoozing reasons.

import type { JudgedPackage } from "../../model/attention/judge.ts";
import type { ReasonKind } from "../../model/attention/reasons.ts";
import { type Day, dayOf } from "../../model/day.ts";
import { InputError } from "../../model/input-error.ts";
import { causeOf, foundValue, type Lookup } from "../../model/lookup.ts";
import type { AccountName, PackageName } from "../../model/package/names.ts";
import { parseSubject, type Subject, subjectText } from "../../model/package/subject.ts";
import type { Snooze, Watch } from "../../store/records/watchlist.ts";
import { type Account, asSettled, loadAccount } from "../account/account.ts";
import { judgeStored } from "../account/judgement.ts";
import { loadAccountList } from "../account/list.ts";
import { refreshAccount, refreshKey } from "../account/refresh.ts";
import { fetchSignals } from "../account/signals.ts";
import { type Context, withFreshAnswers, withOneLoadEach } from "../context.ts";
import { loadVersionCounts } from "../downloads/adoption.ts";
import { loadPackage } from "../package/record.ts";
import { runInBackground, singleFlight } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { defineDerived } from "../resources/derived.ts";

const WATCHES = defineDerived<Watch[]>();

export interface Watchlist {
  accounts: (Watch & { name: AccountName; account: Lookup<Account> })[];
  packages: JudgedPackage[];
  snoozes: Snooze[];
  /** Whether a first refresh of something is under way. */
  loading: boolean;
}

const syncKey = (subject: string): string => `sync ${subject}`;

const lookUp = (ctx: Context, { type, name }: Subject): Promise<Lookup<unknown>> =>
  type === "account" ? loadAccountList(ctx, name) : loadPackage(ctx, name);

export const isWatched = async (ctx: Context, subject: Subject): Promise<boolean> => {
  const text = subjectText(subject);
  const watches = await WATCHES(ctx, "", () => ctx.store.watchlist.all());
  return watches.some((each) => each.subject === text);
};

/** Refuses a name that the registry does not have. One that cannot be checked now is taken on trust. */
export async function watch(ctx: Context, subject: Subject): Promise<void> {
  const lookup = await lookUp(ctx, subject);
  if (lookup.status === "missing") throw new InputError(causeOf(lookup));
  await ctx.store.watchlist.add(subjectText(subject), ctx.now());
}

/** False when it was not watched. */
export const unwatch = (ctx: Context, subject: Subject): Promise<boolean> =>
  ctx.store.watchlist.remove(subjectText(subject));

export async function snooze(ctx: Context, name: PackageName, kind: ReasonKind, until: Day): Promise<void> {
  if (until <= dayOf(ctx.now())) throw new InputError(`until is ${until}, which is not in the future.`);
  await ctx.store.watchlist.snooze({ name, kind, until });
}

async function refreshSubject(ctx: Context, subject: Subject): Promise<string | null> {
  if (ctx.settings.offline) return "This instance is offline.";
  const lookup = await lookUp(ctx, subject);
  if (lookup.status === "unavailable") return lookup.cause;
  if (lookup.status === "found" && lookup.stale)
    return lookup.refreshFailure ?? "The registry did not answer.";
  if (subject.type === "package") {
    const failed = await fetchSignals(ctx, [subject.name]);
    await loadVersionCounts(ctx, subject.name);
    return failed.length > 0 && lookup.status === "found"
      ? "Its downloads, advisories or dependencies could not be read."
      : null;
  }
  const list = foundValue(await loadAccountList(ctx, subject.name));
  const failed = list
    ? await singleFlight(ctx, refreshKey(subject.name), (inner) => refreshAccount(inner, subject.name, list))
    : 0;
  return failed > 0 ? `${failed} of its packages could not be read.` : null;
}

/** Refreshes one watched thing. Resolves to why that failed, or `null`. */
export const syncSubject = (outer: Context, subject: string): Promise<string | null> =>
  singleFlight(withOneLoadEach(withFreshAnswers(outer)), syncKey(subject), async (ctx) => {
    const failure = await refreshSubject(ctx, parseSubject(subject));
    if (ctx.stopping.aborted) return "It was stopped.";
    if (!failure) await ctx.store.watchlist.markSynced(subject, ctx.now());
    return failure;
  });

/** For a server, which stays up to do the first refresh. */
export async function watchAndSync(ctx: Context, subject: Subject): Promise<void> {
  await watch(ctx, subject);
  runInBackground(ctx, `first ${syncKey(subjectText(subject))}`, (inner) =>
    syncSubject(inner, subjectText(subject)),
  );
}

export async function loadWatchlist(ctx: Context, deadline: Deadline): Promise<Watchlist> {
  const watches = (await ctx.store.watchlist.all()).map((each) => ({
    ...each,
    parsed: parseSubject(each.subject),
  }));
  const names = watches.flatMap(({ parsed }) => (parsed.type === "package" ? [parsed.name] : []));
  const [accounts, { packages }, snoozes] = await Promise.all([
    Promise.all(
      watches.flatMap(({ parsed, ...each }) =>
        parsed.type === "account"
          ? [
              loadAccount(ctx, parsed.name, deadline).then((account) => ({
                ...each,
                name: parsed.name,
                account,
              })),
            ]
          : [],
      ),
    ),
    judgeStored(ctx, names),
    ctx.store.watchlist.snoozes(dayOf(ctx.now())),
  ]);
  const syncing = watches.some(
    ({ subject, syncedAt }) => syncedAt === null && ctx.flights.has(syncKey(subject)),
  );
  const loading =
    syncing || accounts.some(({ account }) => account.status === "pending" || foundValue(account)?.pending);
  return { accounts, packages: syncing ? packages : packages.map(asSettled), snoozes, loading };
}
