import type { Static } from "typebox";
import * as Type from "typebox";
import { arrange } from "../../model/attention/order.ts";
import { dayOf } from "../../model/day.ts";
import type { PackageName } from "../../model/package/names.ts";
import { parseSubject, type Subject } from "../../model/package/subject.ts";
import { judgeStored } from "../account/judgement.ts";
import { storedAccountList } from "../account/list.ts";
import type { Context } from "../context.ts";
import { JudgedAnswer, toJudgedAnswer } from "./judged.ts";
import { Day, Instant, orNull, Text } from "./schemas.ts";

export const WatchlistAnswer = Type.Object({
  watches: Type.Array(Type.Object({ subject: Text, addedAt: Instant, syncedAt: orNull(Instant) })),
  packages: Type.Array(JudgedAnswer),
  snoozes: Type.Array(Type.Object({ name: Text, kind: Text, until: Day })),
});

export type WatchlistAnswer = Static<typeof WatchlistAnswer>;

const instant = (ms: number): string => new Date(ms).toISOString();

const storedNamesOf = async (ctx: Context, { type, name }: Subject): Promise<PackageName[]> =>
  type === "package" ? [name] : ((await storedAccountList(ctx, name))?.names ?? []);

/** From the store alone. */
export async function answerWatchlist(ctx: Context): Promise<WatchlistAnswer> {
  const watches = await ctx.store.watchlist.all();
  const subjects = watches.map(({ subject }) => parseSubject(subject));
  const names = await Promise.all(subjects.map((subject) => storedNamesOf(ctx, subject)));
  const { packages } = await judgeStored(ctx, [...new Set(names.flat())]);
  return {
    watches: watches.map(({ subject, addedAt, syncedAt }) => ({
      subject,
      addedAt: instant(addedAt),
      syncedAt: syncedAt === null ? null : instant(syncedAt),
    })),
    packages: arrange(packages, { sort: "attention" }).map(toJudgedAnswer),
    snoozes: await ctx.store.watchlist.snoozes(dayOf(ctx.now())),
  };
}
