// Records alerts. What stands when a watch is first read is no news, and is recorded silently.
import { DAY_MS } from "../../model/day.ts";
import { foundValue } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { parseSubject, type Subject, subjectText } from "../../model/package/subject.ts";
import { inBatches } from "../../model/paging.ts";
import { createInstallReader } from "../account/install-evidence.ts";
import { loadAccountList, storedNamesOf } from "../account/list.ts";
import { gatherRegistryEvidence } from "../account/registry-evidence.ts";
import { type Context, withFreshAnswers, withMemoizedLoads } from "../context.ts";
import { judgeSaved, savedProjects } from "../project/saved.ts";
import { pinSnoozes } from "../watchlist/snoozes.ts";
import { type Alarm, advisoryAlarms, auditedPackages, MAX_AGE_MS, releaseAlarms } from "./alarms.ts";
import { alertingProjects, projectAlarms, projectSubject } from "./projects.ts";
import { noticeReleases } from "./releases.ts";

const BATCH_SIZE = 40;

/** Takes a watch's first reading, unless it has had one. Call it once its evidence is stored. */
export async function startAlerting(ctx: Context, subject: Subject): Promise<void> {
  const { watchlist, alerts } = ctx.store;
  const watch = await watchlist.find(subjectText(subject));
  if (!watch || watch.alerting || ctx.stopping.aborted) return;
  // On a package that another watch covers, an alarm may be news that has not been raised yet.
  const others = await watchlist.alerting(subject.type === "package" ? "accounts" : "all");
  const covered = new Set(
    (await Promise.all(others.map((each) => storedNamesOf(ctx, parseSubject(each))))).flat(),
  );
  const names = (await storedNamesOf(ctx, subject)).filter((name) => !covered.has(name));
  const alarms = [
    ...(await releaseAlarms(ctx, names)),
    ...(await advisoryAlarms(ctx, await auditedPackages(ctx, names))),
  ];
  const cameSince = ({ since = 0 }: Alarm): boolean => since > Math.max(watch.addedAt, ctx.now() - DAY_MS);
  await alerts.silence(
    alarms.filter((alarm) => !cameSince(alarm)),
    ctx.now(),
  );
  if (!ctx.stopping.aborted) await watchlist.markAlerting(watch.subject);
}

async function watchedNames(ctx: Context): Promise<PackageName[]> {
  const names = new Set<PackageName>();
  for (const { type, name } of (await ctx.store.watchlist.alerting("all")).map(parseSubject)) {
    if (type === "package") names.add(name);
    else
      for (const each of foundValue(await loadAccountList(ctx, name, MAX_AGE_MS))?.names ?? [])
        names.add(each);
  }
  return [...names];
}

/** Brings the dashboard into line with an alert, without waiting for the daily refresh. */
async function regather(
  ctx: Context,
  names: readonly PackageName[],
  afterEach?: (batch: PackageName[]) => Promise<unknown>,
): Promise<void> {
  if (names.length === 0) return;
  await pinSnoozes(ctx, names);
  const gatherInstalls = createInstallReader(ctx);
  for (const batch of inBatches(names, BATCH_SIZE)) {
    await gatherRegistryEvidence(ctx, batch);
    await afterEach?.(batch);
    await gatherInstalls(batch);
  }
}

/** Looks at everything that is watched or saved. `onRaised` is called whenever there are new alerts to send. */
export async function raiseAlerts(outer: Context, onRaised: () => Promise<unknown>): Promise<void> {
  const ctx = withFreshAnswers(outer);
  async function raise(alarms: readonly Alarm[]): Promise<Set<string>> {
    const raised = await ctx.store.alerts.raise(alarms, ctx.now());
    if (raised.length > 0) await onRaised();
    return new Set(raised.map(({ subject }) => subject));
  }
  const names = await watchedNames(ctx);
  if (names.length > 0) {
    const { moved, commit } = await noticeReleases(ctx, names);
    await regather(withMemoizedLoads(ctx), moved, async (batch) => raise(await releaseAlarms(ctx, batch)));
    // A visit or the daily refresh may have brought a release in first.
    await raise(await releaseAlarms(ctx, names));
    if (ctx.stopping.aborted) return;
    await commit();
  }
  const alarms = await advisoryAlarms(ctx, await auditedPackages(ctx, names));
  const projects = await alertingProjects(ctx);
  for (const project of projects) alarms.push(...(await projectAlarms(ctx, project)));
  const alarmed = await raise(alarms);
  await regather(
    withMemoizedLoads(ctx),
    names.filter((name) => alarmed.has(name)),
  );
  for (const project of projects.filter((name) => alarmed.has(projectSubject(name)))) {
    const saved = await savedProjects(ctx).get(project);
    if (saved) await judgeSaved(ctx, saved);
  }
}
