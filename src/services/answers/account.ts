import type { Static } from "typebox";
import * as Type from "typebox";
import { CHANGE_TYPES } from "../../model/attention/changes.ts";
import { type AccountOrder, arrange } from "../../model/attention/order.ts";
import { toBuckets } from "../../model/downloads/buckets.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { AccountName } from "../../model/package/names.ts";
import { type Paging, pageOf } from "../../model/paging.ts";
import { loadAccount } from "../account/account.ts";
import { loadAccountList } from "../account/list.ts";
import type { Context } from "../context.ts";
import { deadlineIn } from "../resources/deadline.ts";
import { JudgedAnswer, Tasks, toJudgedAnswer, toTasks } from "./judged.ts";
import { Points, toPoints } from "./points.ts";
import { Count, Day, DownloadFigures, Growth, Instant, Name, orNull, ReasonKind, Text } from "./schemas.ts";

export const AccountAnswer = Type.Object({
  name: Type.Unsafe<AccountName>(Text),
  type: orNull(Type.Enum(["user", "org"])),
  complete: Type.Boolean({
    description: "False when the registry keeps no list, and the names were gathered by search.",
  }),
  total: Count,
  pending: Type.Integer({
    description: "Packages not yet fully loaded and judged. Ask again until it is 0.",
  }),
  checkedAt: orNull(Instant, "When its last refresh ended."),
  awaitingToken: Type.Integer({ description: "Packages whose issues or commits a GitHub token would add." }),
  downloads: DownloadFigures,
  uncounted: Type.Integer({ description: "Packages whose downloads are missing from the sum." }),
  ahead: Type.Integer({ description: "Packages whose own figures run to a later day than the sum." }),
  growth: Growth,
  points: Points,
  tasks: Tasks,
  packages: Type.Array(JudgedAnswer),
  changes: orNull(
    Type.Object({
      week: Day,
      since: Day,
      changes: Type.Array(
        Type.Object({
          type: Type.Enum(CHANGE_TYPES),
          name: Name,
          text: Text,
          kind: orNull(ReasonKind),
          item: orNull(Text),
        }),
      ),
    }),
    "Against the previous weekly snapshot, worst first.",
  ),
});

export type AccountAnswer = Static<typeof AccountAnswer>;

/** Waits for the list of names, then `waitMs` for the packages. */
export async function answerAccount(
  ctx: Context,
  name: AccountName,
  request: AccountOrder & Paging,
  waitMs: number,
): Promise<Lookup<AccountAnswer>> {
  const list = await loadAccountList(ctx, name);
  if (list.status !== "found") return list;
  return mapLookup(await loadAccount(ctx, name, deadlineIn(waitMs)), (whole) => {
    const { packages, series, tasks, checkedAt, outdated: _outdated, ...account } = whole;
    const arranged = arrange(packages, request);
    const points = series ? toPoints(toBuckets(series, "week")) : [];
    return {
      ...account,
      checkedAt: checkedAt === null ? null : new Date(checkedAt).toISOString(),
      tasks: toTasks(tasks),
      awaitingToken: account.awaitingToken.length,
      total: arranged.length,
      packages: pageOf(arranged, request).map(toJudgedAnswer),
      points,
    };
  });
}
