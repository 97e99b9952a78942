// Watching accounts and packages.
import { InputError } from "../../model/input-error.ts";
import { causeOf, foundValue, type Lookup } from "../../model/lookup.ts";
import { parseSubject, type Subject, subjectText } from "../../model/package/subject.ts";
import { loadAccountList } from "../account/list.ts";
import { refreshAccount, refreshKey } from "../account/refresh.ts";
import { fetchSignals } from "../account/signals.ts";
import { startAlerting } from "../alerts/raise.ts";
import { type Context, withFreshAnswers, withMemoizedLoads } from "../context.ts";
import { loadVersionCounts } from "../downloads/adoption.ts";
import { loadPackage } from "../package/record.ts";
import { runInBackground, singleFlight } from "../resources/background.ts";
import { defineDerived } from "../resources/derived.ts";

// Nobody waits for a watch's daily refresh, and somebody has asked for it.
const TIMES_A_VISITS_ANALYSES = 10;

export const syncKey = (subject: string): string => `sync ${subject}`;

const lookUp = (ctx: Context, { type, name }: Subject): Promise<Lookup<unknown>> =>
  type === "account" ? loadAccountList(ctx, name) : loadPackage(ctx, name);

const subjects = defineDerived<Set<string>>();

export async function isWatched(ctx: Context, subject: Subject): Promise<boolean> {
  const read = async (): Promise<Set<string>> =>
    new Set((await ctx.store.watchlist.all()).map((each) => each.subject));
  return (await subjects(ctx, "", read)).has(subjectText(subject));
}

/** Refuses a name that the registry does not have. One that cannot be checked now is taken on trust. */
export async function watch(ctx: Context, subject: Subject): Promise<void> {
  const lookup = await lookUp(ctx, subject);
  if (lookup.status === "missing") throw new InputError(causeOf(lookup));
  await ctx.store.watchlist.add(subjectText(subject), ctx.now());
}

/** False when it was not watched. */
export const unwatch = (ctx: Context, subject: Subject): Promise<boolean> =>
  ctx.store.watchlist.remove(subjectText(subject));

async function refreshSubject(ctx: Context, subject: Subject): Promise<string | null> {
  if (ctx.settings.offline) return "This instance is offline.";
  const lookup = await lookUp(ctx, subject);
  if (lookup.status === "unavailable") return lookup.cause;
  const outage =
    lookup.status === "found" && lookup.stale
      ? (lookup.refreshFailure ?? "The registry did not answer.")
      : null;
  const onRegistryRead = async (): Promise<void> => (outage ? undefined : startAlerting(ctx, subject));
  const options = { analyses: ctx.settings.accountAnalyses * TIMES_A_VISITS_ANALYSES, onRegistryRead };
  // An outage is gone through too, so that what it hides is noted as unchecked.
  if (subject.type === "package") {
    const failed = await fetchSignals(ctx, [subject.name], options);
    await loadVersionCounts(ctx, subject.name);
    const unread = failed.length > 0 && lookup.status === "found";
    return outage ?? (unread ? "Its downloads, advisories or dependencies could not be read." : null);
  }
  const list = foundValue(await loadAccountList(ctx, subject.name));
  const failed = list
    ? await singleFlight(ctx, refreshKey(subject.name), (inner) =>
        refreshAccount(inner, subject.name, list, options),
      )
    : 0;
  // The refresh that this joined may have been a visitor's.
  await onRegistryRead();
  return outage ?? (failed > 0 ? `${failed} of its packages could not be read.` : null);
}

/** Refreshes one watched thing. Resolves to why that failed, or `null`. */
export const syncSubject = (outer: Context, subject: string): Promise<string | null> =>
  singleFlight(withMemoizedLoads(withFreshAnswers(outer)), syncKey(subject), async (ctx) => {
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
