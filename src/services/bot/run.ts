// What the bot's commands take and give.
import { consoleDestination } from "../../upstream/social/console.ts";
import type { Destination, Post } from "../../upstream/social/destination.ts";
import { createDestinations, type DestinationSettings } from "../../upstream/social/destinations.ts";
import type { Context } from "../context.ts";
import { BotError } from "./bot-error.ts";
import type { LinkTo } from "./link.ts";
import { type LogEntry, toLogEntry } from "./log.ts";
import { send } from "./publish.ts";

export interface BotOptions {
  linkTo: LinkTo;
  /** Takes the post's text in place of the destinations. Nothing is recorded. */
  dryRun?: (text: string) => void;
}

export interface BotReport {
  /** Whether every destination has the post. */
  ok: boolean;
  content: Post["content"];
  deliveries: LogEntry[];
  /** Advice that is no failure. */
  notes: string[];
}

export const reportOf = (content: Post["content"], deliveries: LogEntry[], notes: string[]): BotReport => ({
  ok: deliveries.every(({ status }) => status === "sent"),
  content,
  deliveries,
  notes,
});

export const rehearse = async (post: Post, write: (text: string) => void): Promise<LogEntry[]> => [
  toLogEntry(await send(post, consoleDestination(write))),
];

/** At least one. `whenNone` says what to set. */
export async function requireDestinations(
  ctx: Context,
  settings: DestinationSettings,
  whenNone: string,
): Promise<Destination[]> {
  if (ctx.settings.offline)
    throw new BotError("Nothing is posted while PKGSTATS_OFFLINE is on. Switch it off, or add --dry-run.");
  const destinations = await createDestinations(settings, ctx.settings.registries.options);
  if (destinations.length === 0)
    throw new BotError(`${whenNone} To see the post without sending it, add --dry-run.`);
  return destinations;
}
