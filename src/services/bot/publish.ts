// Sends a post at most once: claim it in the store, send it, then record what came of it.

import { createPosts, type PostRow } from "../../store/records/posts.ts";
import type { Destination, Outcome, Post } from "../../upstream/social/destination.ts";
import { digestSubject } from "../../upstream/social/destination.ts";
import type { Context } from "../context.ts";
import { type LogEntry, toLogEntry } from "./log.ts";
import { REPOST_AFTER_MS } from "./pick.ts";

const labelsOf = ({ content }: Post): Pick<PostRow, "kind" | "subject"> =>
  content.type === "package"
    ? { kind: content.kind, subject: content.name }
    : {
        kind: content.type,
        subject: content.type === "digest" ? digestSubject(content.account) : "the watchlist",
      };

export const recordOf = (outcome: Outcome): Pick<PostRow, "status" | "detail"> => ({
  status: outcome.status,
  detail: outcome.status === "sent" ? outcome.url : outcome.cause,
});

/** Sends without a record. */
export async function send(post: Post, destination: Destination): Promise<PostRow> {
  const { key, createdAt } = post;
  const outcome = await destination.send(post);
  return { key, createdAt, destination: destination.name, ...labelsOf(post), ...recordOf(outcome) };
}

export async function publish(
  ctx: Context,
  post: Post,
  destinations: readonly Destination[],
): Promise<LogEntry[] | "key-taken" | "subject-taken"> {
  const posts = createPosts(ctx.store.db);
  const { key, createdAt, content } = post;
  const claim = await posts.claim({
    key,
    createdAt,
    ...labelsOf(post),
    destinations: destinations.map(({ name }) => name),
    body: JSON.stringify(post),
    unlessPostedAfter: content.type === "package" ? createdAt - REPOST_AFTER_MS : undefined,
  });
  if (claim !== "claimed") return claim;

  // The claim stands as `unknown` if the store fails now, and the caller must still hear what was sent.
  let recorded = true;
  const unrecorded = (error: unknown): void => {
    recorded = false;
    ctx.log.warn(
      { err: error },
      "A post's outcome could not be recorded, so the bot's log shows it as unknown.",
    );
  };
  const rows = await Promise.all(
    destinations.map(async (destination) => {
      const row = await send(post, destination);
      await posts.settle(key, destination.name, row).catch(unrecorded);
      return row;
    }),
  );
  if (recorded && rows.every(({ status }) => status !== "unknown")) await posts.close(key).catch(unrecorded);
  return rows.map(toLogEntry);
}
