// Weekly snapshots of an account, and what changed between them.
import { type Change, changesBetween } from "../../model/attention/changes.ts";
import type { JudgedPackage } from "../../model/attention/judge.ts";
import { type StoredAccountState, stateOf, toAccountState } from "../../model/attention/snapshot.ts";
import { addDays, type Day, dayNumber, dayOf, mondayOf } from "../../model/day.ts";
import type { AccountName } from "../../model/package/names.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { defineDocument, readStored, writeStored } from "../resources/stored.ts";

const WEEKLY_STATE = jsonKind<StoredAccountState>("account");
/** Today, and back to the same day of last week. Their documents are written over in turn. */
const DAYS_KEPT = 8;

const DAILY_STATE = defineDocument<{ name: AccountName; day: Day }, StoredAccountState>({
  kind: jsonKind("account-day"),
  subject: ({ name }) => `@${name}`,
  part: ({ day }) => `${dayNumber(day) % DAYS_KEPT}`,
});

export interface WeeklyChanges {
  /** Mondays: of the week described, and of the week that it is compared with. */
  week: Day;
  since: Day;
  changes: Change[];
}

const compare = (before: StoredAccountState, now: StoredAccountState): Change[] =>
  changesBetween(toAccountState(before), toAccountState(now));

/** The last one taken in a week stands for it, and likewise for a day. */
export async function snapshotAccount(
  ctx: Context,
  name: AccountName,
  packages: readonly JudgedPackage[],
): Promise<void> {
  const day = dayOf(ctx.now());
  const value = { day, packages: packages.map(stateOf) };
  await ctx.store.snapshots.put(WEEKLY_STATE, `@${name}`, { day: mondayOf(day), value });
  await writeStored(ctx, DAILY_STATE, [[{ name, day }, value]]);
}

/**
 * This week against the last: against the same day of it, where that was kept. Last week's closing snapshot
 * is only a day old on a Monday, and would hide a whole week's news.
 */
export async function latestChanges(ctx: Context, name: AccountName): Promise<WeeklyChanges | null> {
  const weekAgo = addDays(dayOf(ctx.now()), -7);
  const [[now, before], sameDay] = await Promise.all([
    ctx.store.snapshots.latest(WEEKLY_STATE, `@${name}`, 2),
    readStored(ctx, DAILY_STATE, { name, day: weekAgo }),
  ]);
  if (!now || !before) return null;
  const isOfThatWeek = sameDay && dayOf(sameDay.fetchedAt) === weekAgo && mondayOf(weekAgo) === before.day;
  return {
    week: now.day,
    since: before.day,
    changes: compare((isOfThatWeek ? sameDay : before).value, now.value),
  };
}

/** By calendar week, newest first. Empty until there are snapshots of two weeks. */
export async function weeklyChanges(
  ctx: Context,
  name: AccountName,
  weeks: number,
): Promise<WeeklyChanges[]> {
  const snapshots = await ctx.store.snapshots.latest(WEEKLY_STATE, `@${name}`, weeks + 1);
  return snapshots.flatMap(({ day, value }, index) => {
    const before = snapshots[index + 1];
    return before ? [{ week: day, since: before.day, changes: compare(before.value, value) }] : [];
  });
}
