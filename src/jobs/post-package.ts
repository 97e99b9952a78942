// Posts one popular, newest or random package.
import { randomUUID } from "node:crypto";
import { type LinkTo, linkAdvice } from "../services/bot/link.ts";
import { emptyPool, type PostKind, picks } from "../services/bot/pick.ts";
import { publish } from "../services/bot/publish.ts";
import { resendUnknown } from "../services/bot/resend.ts";
import {
  type BotOptions,
  type BotReport,
  rehearse,
  reportOf,
  requireDestinations,
} from "../services/bot/run.ts";
import type { Context } from "../services/context.ts";
import type { Destination } from "../upstream/social/destination.ts";

const NO_DESTINATION =
  "The bot has nowhere to post. Set PKGSTATS_BOT_WEBHOOK_URL, or the PKGSTATS_BOT_MASTODON_…, PKGSTATS_BOT_BLUESKY_… or PKGSTATS_BOT_X_… settings.";

interface Turn {
  /** Runs that share a key send one post between them. */
  key: string;
  kind: PostKind;
  linkTo: LinkTo;
  destinations: readonly Destination[];
}

/** A package that a racing run claims first gives way to the next in the list. */
export async function postFirstUnclaimed(
  ctx: Context,
  turn: Turn,
): Promise<BotReport | "key-taken" | "empty"> {
  for await (const content of picks(ctx, turn.kind, turn.linkTo)) {
    if (ctx.stopping.aborted) break;
    const result = await publish(ctx, { key: turn.key, createdAt: ctx.now(), content }, turn.destinations);
    if (result === "key-taken") return result;
    if (result !== "subject-taken") return reportOf(content, result, linkAdvice(ctx));
  }
  return "empty";
}

/** Throws an `InputError` when there is nothing to post or nowhere to post it. */
export async function postPackage(
  ctx: Context,
  options: BotOptions & { kind: PostKind },
): Promise<BotReport> {
  const { kind, linkTo, dryRun } = options;
  const key = `command ${randomUUID()}`;
  if (dryRun) {
    for await (const content of picks(ctx, kind, linkTo))
      return reportOf(
        content,
        await rehearse({ key, createdAt: ctx.now(), content }, dryRun),
        linkAdvice(ctx),
      );
    throw await emptyPool(ctx, kind);
  }
  const destinations = await requireDestinations(ctx, ctx.settings, NO_DESTINATION);
  await resendUnknown(ctx, async () => destinations);
  const result = await postFirstUnclaimed(ctx, { key, kind, linkTo, destinations });
  if (typeof result === "string") throw await emptyPool(ctx, kind);
  return result;
}
