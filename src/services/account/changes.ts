// Weekly snapshots of an account, and what changed between them.
import { type Change, changesBetween, type PackageState, stateOf } from "../../model/attention/changes.ts";
import type { JudgedPackage } from "../../model/attention/judge.ts";
import { addDays, type Day, dayNumber, dayOf, mondayOf } from "../../model/day.ts";
import type { AccountName } from "../../model/package/names.ts";
import { type Address, documentRow, jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";

const ACCOUNT_STATE = jsonKind<PackageState[]>("account");
const DAILY_STATE = jsonKind<PackageState[]>("account-day");
/** Today, and back to the same day of last week. Their documents are written over in turn. */
const DAYS_KEPT = 8;

export interface WeeklyChanges {
  /** Mondays: of the week described, and of the week that it is compared with. */
  week: Day;
  since: Day;
  changes: Change[];
}

const dailyAddress = (name: AccountName, day: Day): Address<PackageState[]> => ({
  kind: DAILY_STATE,
  subject: `@${name}`,
  key: `${dayNumber(day) % DAYS_KEPT}`,
});

/** The last one taken in a week stands for it, and likewise for a day. */
export async function snapshotAccount(
  ctx: Context,
  name: AccountName,
  packages: readonly JudgedPackage[],
): Promise<void> {
  const [today, value] = [dayOf(ctx.now()), packages.map(stateOf)];
  await ctx.store.snapshots.put(ACCOUNT_STATE, `@${name}`, { day: mondayOf(today), value });
  await ctx.store.documents.put([documentRow(dailyAddress(name, today), value, ctx.now())]);
}

/**
 * This week against the last: against the same day of it, where that was kept. Last week's closing snapshot
 * is only a day old on a Monday, and would hide a whole week's news.
 */
export async function latestChanges(ctx: Context, name: AccountName): Promise<WeeklyChanges | null> {
  const weekAgo = addDays(dayOf(ctx.now()), -7);
  const [[now, before], sameDay] = await Promise.all([
    ctx.store.snapshots.latest(ACCOUNT_STATE, `@${name}`, 2),
    ctx.store.documents.get(dailyAddress(name, weekAgo)),
  ]);
  if (!now || !before) return null;
  const isOfThatWeek = sameDay && dayOf(sameDay.fetchedAt) === weekAgo && mondayOf(weekAgo) === before.day;
  const changes = changesBetween(isOfThatWeek ? sameDay.value : before.value, now.value);
  return { week: now.day, since: before.day, changes };
}

/** By calendar week, newest first. Empty until there are snapshots of two weeks. */
export async function weeklyChanges(
  ctx: Context,
  name: AccountName,
  weeks: number,
): Promise<WeeklyChanges[]> {
  const snapshots = await ctx.store.snapshots.latest(ACCOUNT_STATE, `@${name}`, weeks + 1);
  return snapshots.flatMap(({ day, value }, index) => {
    const before = snapshots[index + 1];
    return before ? [{ week: day, since: before.day, changes: changesBetween(before.value, value) }] : [];
  });
}
