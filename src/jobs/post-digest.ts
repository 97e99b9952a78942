// Sends the week's changes, of an account and of the saved projects, to the webhook, once a week at most.

import { dayOf, mondayOf } from "../model/day.ts";
import type { AccountName } from "../model/package/names.ts";
import { links } from "../model/text/links.ts";
import { digestLines } from "../services/bot/digest.ts";
import { toLogEntry } from "../services/bot/log.ts";
import { publish } from "../services/bot/publish.ts";
import {
  type BotOptions,
  type BotReport,
  rehearse,
  reportOf,
  requireDestinations,
} from "../services/bot/run.ts";
import type { Context } from "../services/context.ts";
import { projectDigestLines } from "../services/project/news.ts";
import { createPosts } from "../store/records/posts.ts";
import { digestSubject, type Post } from "../upstream/social/destination.ts";

const NO_WEBHOOK = "A digest goes to a webhook. Set PKGSTATS_BOT_WEBHOOK_URL.";

async function digestOf(ctx: Context, account: AccountName | null, { linkTo }: BotOptions): Promise<Post> {
  const own = account ? await digestLines(ctx, account) : [];
  const lines = [...own, ...(await projectDigestLines(ctx))];
  return {
    key: `digest ${digestSubject(account)} ${mondayOf(dayOf(ctx.now()))}`,
    createdAt: ctx.now(),
    content: { type: "digest", account, lines, url: linkTo(account ? links.account(account) : "/projects") },
  };
}

/** With no account, it covers the saved projects alone. Throws an `InputError` when there is no webhook, or the account cannot be read or is private. */
export async function postDigest(
  ctx: Context,
  options: BotOptions & { account: AccountName | null },
): Promise<BotReport> {
  const { account, dryRun } = options;
  if (dryRun) {
    const post = await digestOf(ctx, account, options);
    return reportOf(post.content, await rehearse(post, dryRun), []);
  }
  const webhook = await requireDestinations(ctx, { botWebhookUrl: ctx.settings.botWebhookUrl }, NO_WEBHOOK);
  const post = await digestOf(ctx, account, options);
  const result = await publish(ctx, post, webhook);
  if (typeof result !== "string") return reportOf(post.content, result, []);
  const earlier = (await createPosts(ctx.store.db).rowsOf(post.key)).map(toLogEntry);
  return reportOf(post.content, earlier, [
    `An earlier run dealt with this week's digest for ${digestSubject(account)}, so nothing was sent now. The next is due on Monday.`,
  ]);
}
