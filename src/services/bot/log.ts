// What the bot has sent, or tried to.
import { createPosts, type PostRow, type PostStatus } from "../../store/records/posts.ts";
import type { Context } from "../context.ts";

/** One post at one destination. */
export interface LogEntry {
  at: string;
  /** `popular`, `newest`, `random`, `digest` or `alert`. */
  kind: string;
  /** A package name, `@account`, or `the watchlist` for an alert. */
  subject: string;
  destination: string;
  status: PostStatus;
  /** The post's own address, where the network gives one. */
  url: string | null;
  /** Unless it was sent: what happened, and what to do. */
  cause: string | null;
}

export const toLogEntry = ({ createdAt, kind, subject, destination, status, detail }: PostRow): LogEntry => ({
  at: new Date(createdAt).toISOString(),
  kind,
  subject,
  destination,
  status,
  url: status === "sent" ? detail : null,
  cause: status === "sent" ? null : detail,
});

/** Newest first. */
export const botLog = async (ctx: Context, limit = 50): Promise<LogEntry[]> =>
  (await createPosts(ctx.store.db).latest(limit)).map(toLogEntry);
