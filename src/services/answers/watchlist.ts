import type { Static } from "typebox";
import * as Type from "typebox";
import { arrange } from "../../model/attention/order.ts";
import { tasksOf } from "../../model/attention/tasks.ts";
import { dayOf } from "../../model/day.ts";
import { parseSubject } from "../../model/package/subject.ts";
import { ALERT_KINDS } from "../../store/records/alerts.ts";
import { judgeStored } from "../account/judgement.ts";
import { storedNamesOf } from "../account/list.ts";
import { latestAlerts } from "../alerts/feed.ts";
import type { Context } from "../context.ts";
import { JudgedAnswer, Tasks, toJudgedAnswer, toTasks } from "./judged.ts";
import { Day, Instant, orNull, Text, Texts } from "./schemas.ts";

export const WatchlistAnswer = Type.Object({
  watches: Type.Array(Type.Object({ subject: Text, addedAt: Instant, syncedAt: orNull(Instant) })),
  packages: Type.Array(JudgedAnswer),
  snoozes: Type.Array(
    Type.Object({
      name: Text,
      kind: Text,
      until: Day,
      items: orNull(Texts, "The ids that it covers. `null` until the package is next read."),
    }),
  ),
  tasks: Tasks,
  alerts: Type.Array(
    Type.Object({ subject: Text, kind: Type.Enum(ALERT_KINDS), text: Text, url: Text, raisedAt: Instant }),
    { description: "The latest, newest first. A saved project's subject is `project:` and its name." },
  ),
});

export type WatchlistAnswer = Static<typeof WatchlistAnswer>;

const instant = (ms: number): string => new Date(ms).toISOString();

/** From the store alone. */
export async function answerWatchlist(ctx: Context, withProjects = true): Promise<WatchlistAnswer> {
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
    snoozes: (await ctx.store.snoozes.standing(dayOf(ctx.now()))).map(({ items, ...snooze }) => ({
      ...snooze,
      items: items?.map(({ id }) => id) ?? null,
    })),
    tasks: toTasks(tasksOf(packages)),
    alerts: (await latestAlerts(ctx, { withProjects })).map(({ subject, kind, text, path, raisedAt }) => ({
      subject,
      kind,
      text,
      url: path,
      raisedAt: instant(raisedAt),
    })),
  };
}
