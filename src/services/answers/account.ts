import { type AccountOrder, arrange } from "../../model/attention/order.ts";
import { toBuckets } from "../../model/downloads/buckets.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { AccountName } from "../../model/package/names.ts";
import { type Paging, pageOf } from "../../model/paging.ts";
import { type Account, loadAccount } from "../account/account.ts";
import { loadAccountList } from "../account/list.ts";
import type { Context } from "../context.ts";
import { deadlineIn } from "../resources/deadline.ts";
import { type JudgedAnswer, type Point, toJudgedAnswer, toPoints } from "./shapes.ts";

export interface AccountAnswer extends Omit<Account, "packages" | "series"> {
  /** After any filter. */
  total: number;
  packages: JudgedAnswer[];
  /** The summed downloads of the last year, by week. */
  points: Point[];
}

/** Waits for the list of names, then `waitMs` for the packages. */
export async function answerAccount(
  ctx: Context,
  name: AccountName,
  request: AccountOrder & Paging,
  waitMs: number,
): Promise<Lookup<AccountAnswer>> {
  const list = await loadAccountList(ctx, name);
  if (list.status !== "found") return list;
  return mapLookup(await loadAccount(ctx, name, deadlineIn(waitMs)), ({ packages, series, ...account }) => {
    const arranged = arrange(packages, request);
    const points = series ? toPoints(toBuckets(series, "week")) : [];
    return {
      ...account,
      total: arranged.length,
      packages: pageOf(arranged, request).map(toJudgedAnswer),
      points,
    };
  });
}
