// Weekly snapshots of an account, and what changed between them.
import { type Change, changesBetween, type PackageState, stateOf } from "../../model/attention/changes.ts";
import type { JudgedPackage } from "../../model/attention/judge.ts";
import { type Day, dayOf, mondayOf } from "../../model/day.ts";
import type { AccountName } from "../../model/names.ts";
import { jsonKind } from "../../store/documents.ts";
import type { Context } from "../context.ts";

const ACCOUNT_STATE = jsonKind<PackageState[]>("account");

export interface WeeklyChanges {
  /** Mondays: of the week described, and of the week that it is compared with. */
  week: Day;
  since: Day;
  changes: Change[];
}

/** The last one taken in a week stands for it. */
export const snapshotAccount = (
  ctx: Context,
  name: AccountName,
  packages: readonly JudgedPackage[],
): Promise<void> =>
  ctx.store.snapshots.put(ACCOUNT_STATE, `@${name}`, {
    day: mondayOf(dayOf(ctx.now())),
    value: packages.map(stateOf),
  });

/** Newest first. Empty until there are snapshots of two weeks. */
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
