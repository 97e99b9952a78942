import { dayOf } from "../../model/day.ts";
import { isPackageName } from "../../model/names.ts";
import type { Snooze } from "../../store/watchlist.ts";
import { judgeStored } from "../account/judgement.ts";
import type { Context } from "../context.ts";
import { type JudgedAnswer, toJudgedAnswer } from "./shapes.ts";

export interface WatchlistAnswer {
  watches: { subject: string; addedAt: string; syncedAt: string | null }[];
  packages: JudgedAnswer[];
  snoozes: Snooze[];
}

const instant = (ms: number): string => new Date(ms).toISOString();

/** From the store alone. */
export async function answerWatchlist(ctx: Context): Promise<WatchlistAnswer> {
  const watches = await ctx.store.watchlist.all();
  const { packages } = await judgeStored(ctx, watches.map(({ subject }) => subject).filter(isPackageName));
  return {
    watches: watches.map(({ subject, addedAt, syncedAt }) => ({
      subject,
      addedAt: instant(addedAt),
      syncedAt: syncedAt === null ? null : instant(syncedAt),
    })),
    packages: packages.map(toJudgedAnswer),
    snoozes: await ctx.store.watchlist.snoozes(dayOf(ctx.now())),
  };
}
