// Keeps each week's downloads by version, which no upstream remembers, for watched and recently viewed packages.
import { addDays, dayOf, mondayOf } from "../model/day.ts";
import { foundValue } from "../model/lookup.ts";
import type { AccountName, PackageName } from "../model/package/names.ts";
import { parseSubject } from "../model/package/subject.ts";
import { highestFirst, monthOf } from "../model/search/summary.ts";
import { loadAccountList, storedAccountList } from "../services/account/list.ts";
import { type Context, withFreshAnswers } from "../services/context.ts";
import { hasSnapshotThisWeek, loadVersionCounts } from "../services/downloads/adoption.ts";

export interface SnapshotReport {
  taken: number;
  failed: { subject: string; cause: string }[];
  /** Due, but left for the next run. */
  left: number;
}

// Each snapshot costs one request to a service that allows about one every two seconds.
const MOST_PER_RUN = 200;
const MOST_PER_ACCOUNT = 500;
const MOST_VIEWED = 500;
const VIEWED_WITHIN_DAYS = 28;
const MOST_FAILURES = 5;
const RETRY_MS = 50 * 60_000;

const backoffKey = (name: PackageName): string => `snapshot ${name}`;

async function mostDownloadedOf(ctx: Context, account: AccountName): Promise<PackageName[]> {
  // The daily refresh keeps the list current, so an hourly run need not ask for it.
  const list = (await storedAccountList(ctx, account)) ?? foundValue(await loadAccountList(ctx, account));
  const names = list?.names ?? [];
  const entries = [...(await ctx.store.packages.entries(names)).values()];
  return entries
    .sort(highestFirst(monthOf))
    .slice(0, MOST_PER_ACCOUNT)
    .map(({ name }) => name);
}

const packagesAmong = (subjects: readonly string[]): PackageName[] =>
  subjects.map(parseSubject).flatMap(({ type, name }) => (type === "package" ? [name] : []));

/** Watched packages, then those of watched accounts, then viewed ones. */
async function wantedPackages(ctx: Context): Promise<PackageName[]> {
  const { watchlist } = ctx.store;
  const watched = (await watchlist.all()).map(({ subject }) => subject);
  const names = packagesAmong(watched);
  for (const { type, name } of watched.map(parseSubject)) {
    if (type === "account") names.push(...(await mostDownloadedOf(ctx, name)));
  }
  const viewed = await watchlist.viewedSince(addDays(dayOf(ctx.now()), -VIEWED_WITHIN_DAYS), MOST_VIEWED);
  return [...new Set([...names, ...packagesAmong(viewed)])];
}

async function duePackages(ctx: Context): Promise<PackageName[]> {
  const wanted = await wantedPackages(ctx);
  const paused = await ctx.store.claims.held(wanted.map(backoffKey), ctx.now());
  const due: PackageName[] = [];
  for (const name of wanted) {
    if (!paused.has(backoffKey(name)) && !(await hasSnapshotThisWeek(ctx, name))) due.push(name);
  }
  return due;
}

async function snapshot(
  ctx: Context,
  name: PackageName,
): Promise<"taken" | "none" | "off" | { cause: string }> {
  const counts = await loadVersionCounts(ctx, name);
  if (counts.status === "off") return "off";
  if (await hasSnapshotThisWeek(ctx, name)) return "taken";
  if (ctx.stopping.aborted) return "none";
  const cause =
    counts.status === "unavailable" ? counts.cause : counts.status === "found" && counts.refreshFailure;
  // Counts that give no snapshot are last week's, and are asked for again once they are stale.
  const nothingToKeep = !cause && !foundValue(counts)?.length;
  const now = ctx.now();
  const until = nothingToKeep ? Date.parse(addDays(mondayOf(dayOf(now)), 7)) : now + RETRY_MS;
  await ctx.store.claims.take(backoffKey(name), until, now);
  return cause ? { cause } : "none";
}

export async function snapshotVersions(outer: Context): Promise<SnapshotReport> {
  const ctx = withFreshAnswers(outer);
  const due = await duePackages(ctx);
  const report: SnapshotReport = { taken: 0, failed: [], left: due.length };
  let asked = 0;
  for (const name of due) {
    if (asked === MOST_PER_RUN || report.failed.length === MOST_FAILURES || ctx.stopping.aborted) break;
    const result = await snapshot(ctx, name);
    report.left--;
    if (result !== "off") asked++;
    if (result === "taken") report.taken++;
    if (typeof result === "object") report.failed.push({ subject: name, cause: result.cause });
  }
  return report;
}
