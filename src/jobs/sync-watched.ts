// Refreshes each watched package and account once a day, or all of them now.
import { DAY_MS } from "../model/day.ts";
import { ageOf, type Context } from "../services/context.ts";
import { syncSubject } from "../services/watchlist/watchlist.ts";
import { StoreError } from "../store/database.ts";
import type { Watch } from "../store/records/watchlist.ts";
import { messageOf } from "./runner.ts";
import { type SnapshotReport, snapshotVersions } from "./snapshot-versions.ts";

export interface SyncProgress {
  /** A package name or `@account`. */
  subject: string;
  /** Why it failed, or `null`. */
  failure: string | null;
  done: number;
  total: number;
}

export interface SyncOptions {
  /** Leaves out what was refreshed in the last day, or failed a short while ago. */
  onlyDue: boolean;
  /** Called after each subject. */
  onProgress?(progress: SyncProgress): void;
}

export interface SyncReport {
  synced: string[];
  failed: { subject: string; cause: string }[];
  snapshots: SnapshotReport;
}

type Refreshed = Omit<SyncReport, "snapshots">;

const SHORTEST_PAUSE_MS = 5 * 60_000;
const LONGEST_PAUSE_MS = 60 * 60_000;

const backoffKey = ({ subject }: Watch): string => `sync ${subject}`;

const dueAt = ({ syncedAt, addedAt }: Watch): number => (syncedAt === null ? addedAt : syncedAt + DAY_MS);

async function dueAmong(ctx: Context, watches: readonly Watch[]): Promise<Watch[]> {
  const due = watches.filter(
    (watch) => watch.syncedAt === null || !watch.alerting || ageOf(ctx, watch.syncedAt) >= DAY_MS,
  );
  const paused = await ctx.store.claims.held(due.map(backoffKey), ctx.now());
  return due.filter((watch) => !paused.has(backoffKey(watch)));
}

/** A pause as long as the watch is overdue doubles with each failure. */
async function pause(ctx: Context, watch: Watch): Promise<void> {
  const now = ctx.now();
  const length = Math.min(Math.max(now - dueAt(watch), SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
  await ctx.store.claims.take(backoffKey(watch), now + length, now);
}

/** A fault in one subject must not keep the rest from their turn. A fault in the store would hit them all. */
const failureOf = (ctx: Context, subject: string): Promise<string | null> =>
  syncSubject(ctx, subject).catch((error: unknown) =>
    error instanceof StoreError ? Promise.reject(error) : messageOf(error),
  );

async function refresh(ctx: Context, { onlyDue, onProgress }: SyncOptions): Promise<Refreshed> {
  const all = await ctx.store.watchlist.all();
  // The longest overdue go first, so a run that was cut short goes on where it stopped.
  const watches = (onlyDue ? await dueAmong(ctx, all) : all).toSorted((a, b) => dueAt(a) - dueAt(b));
  const report: Refreshed = { synced: [], failed: [] };
  for (const [index, watch] of watches.entries()) {
    const { subject } = watch;
    const failure = ctx.stopping.aborted ? "It was stopped." : await failureOf(ctx, subject);
    if (failure) report.failed.push({ subject, cause: failure });
    else report.synced.push(subject);
    if (ctx.stopping.aborted) continue;
    if (failure) await pause(ctx, watch);
    onProgress?.({ subject, failure, done: index + 1, total: watches.length });
  }
  return report;
}

/** Also takes the version snapshots that are due. */
export async function syncWatched(ctx: Context, options: SyncOptions): Promise<SyncReport> {
  return { ...(await refresh(ctx, options)), snapshots: await snapshotVersions(ctx) };
}

/** The server's tick. Snapshots have a schedule of their own there. */
export async function syncDueWatches(ctx: Context): Promise<void> {
  await refresh(ctx, {
    onlyDue: true,
    onProgress({ failure }) {
      if (failure)
        ctx.log.warn(
          { job: "sync-watched" },
          `A watch was not refreshed, and will be tried again. ${failure}`,
        );
      else ctx.log.debug({ job: "sync-watched" }, "A watch was refreshed.");
    },
  });
}
