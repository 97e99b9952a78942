// Snoozing the items of a reason, and marking a release as the maintainer's own.
import { itemsOf } from "../../model/attention/judge.ts";
import { REASON_LABELS, type ReasonKind } from "../../model/attention/reasons.ts";
import type { Item } from "../../model/attention/rule.ts";
import { type Snooze, toSnoozed } from "../../model/attention/snooze.ts";
import { type Day, dayOf } from "../../model/day.ts";
import { InputError, quote } from "../../model/input-error.ts";
import type { PackageName, PackageSpec } from "../../model/package/names.ts";
import { judgeStored } from "../account/judgement.ts";
import type { Context } from "../context.ts";
import { writeBestEffort } from "../resources/background.ts";

/** `null` while that kind has not been read for the package. */
export async function standingItems(
  ctx: Context,
  name: PackageName,
  kind: ReasonKind,
): Promise<Item[] | null> {
  const attention = (await judgeStored(ctx, [name])).packages[0]?.attention;
  return attention?.coverage[kind] ? itemsOf(attention, kind) : null;
}

/** Ties each snooze of these packages that has no items yet to those that stand now. */
export async function pinSnoozes(ctx: Context, names: readonly PackageName[]): Promise<void> {
  const wanted = new Set<string>(names);
  for (const { name, kind, until, items } of await ctx.store.snoozes.standing(dayOf(ctx.now()))) {
    if (items !== null || !wanted.has(name)) continue;
    const standing = await standingItems(ctx, name as PackageName, kind as ReasonKind);
    const pinned = standing?.map((item) => toSnoozed(item, until));
    if (pinned)
      await writeBestEffort(
        ctx,
        ctx.store.snoozes.add({ name, kind, until, items: pinned }, dayOf(ctx.now())),
      );
  }
}

export interface SnoozeRequest {
  name: PackageName;
  kind: ReasonKind;
  until: Day;
  /** By default, all that stand now. */
  ids?: readonly string[];
}

export async function snooze(ctx: Context, { name, kind, until, ids }: SnoozeRequest): Promise<void> {
  const today = dayOf(ctx.now());
  if (until <= today) throw new InputError(`until is ${until}, which is not in the future.`);
  const standing = await standingItems(ctx, name, kind);
  const chosen = ids ? (standing ?? []).filter(({ id }) => ids.includes(id)) : standing;
  if (ids && chosen?.length === 0)
    throw new InputError(
      `${name} has no item ${quote(ids.join())} under “${REASON_LABELS[kind]}”. It may have been cleared.`,
    );
  await ctx.store.snoozes.add(
    { name, kind, until, items: chosen?.map((item) => toSnoozed(item, until)) ?? null },
    today,
  );
}

/** It is a snooze that lasts as long as the release counts as recent. */
export async function markAsOwn(ctx: Context, { name, wanted: version }: PackageSpec): Promise<void> {
  if (!version) throw new InputError(`Name the version too, as in ${name}@1.2.3.`);
  const kind = "unexpected-release";
  const until = (await standingItems(ctx, name, kind))?.find(({ id }) => id === version)?.lapses;
  if (!until) throw new InputError(`${name} has no unexpected release ${quote(version)} on record here.`);
  await snooze(ctx, { name, kind, until, ids: [version] });
}

/** `subject` is `kind:name`, as an address carries it. */
export async function findSnooze(ctx: Context, subject: string | undefined): Promise<Snooze | undefined> {
  if (!subject) return undefined;
  return (await ctx.store.snoozes.standing(dayOf(ctx.now()))).find(
    ({ name, kind }) => `${kind}:${name}` === subject,
  );
}
