// pkgstats @<account>
import type { AccountOrder } from "../../model/attention/order.ts";
import type { Lookup } from "../../model/lookup.ts";
import { type AccountName, parseAccountName } from "../../model/package/names.ts";
import type { Paging } from "../../model/paging.ts";
import { formatCount, plural } from "../../model/text/format.ts";
import { type AccountAnswer, answerAccount } from "../../services/answers/account.ts";
import type { Context } from "../../services/context.ts";
import { settle } from "../../services/resources/background.ts";
import type { Report } from "../output/progress.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { checked } from "../program/usage.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { accountView } from "../views/account.ts";

const REPORT_EVERY_MS = 1000;

type Request = AccountOrder & Paging;

/** A first visit to a large account takes minutes under npm's rate limits, so it is watched as it loads. */
async function answerWhole(
  ctx: Context,
  name: AccountName,
  request: Request,
  report: Report,
): Promise<Lookup<AccountAnswer>> {
  for (;;) {
    const lookup = await answerAccount(ctx, name, { page: 1, size: 1 }, REPORT_EVERY_MS);
    if (lookup.status !== "found") return lookup;
    const { total, pending } = lookup.value;
    if (pending === 0) break;
    report(`${formatCount(total - pending)} of ${plural(total, "package")} judged`, 1 - pending / total);
  }
  await settle(ctx);
  return answerAccount(ctx, name, request, Number.POSITIVE_INFINITY);
}

export async function run(call: Call<Request>): Promise<void> {
  const { args, options } = call;
  const name = checked(() => parseAccountName(args.join("")));
  const lookup = await work(call, `Reading @${name}`, (ctx, report) =>
    answerWhole(ctx, name, options, report),
  );
  const { value: account } = need(lookup);
  present(options, account, (width) => accountView(account, options, Date.now(), width));
  warnIfStale(lookup);
}
