// Sends a post of unknown outcome again, where the network will take it only once.
import { createPosts } from "../../store/records/posts.ts";
import type { Destination, Post } from "../../upstream/social/destination.ts";
import type { Context } from "../context.ts";
import { recordOf } from "./publish.ts";

// The first try has 30 seconds, and Mastodon may take a minute more to note its idempotency key.
const FIRST_RESEND_MS = 2 * 60_000;

async function resend(ctx: Context, post: Post, destination: Destination): Promise<void> {
  const { claims, db } = ctx.store;
  const [key, now] = [`resend ${post.key} ${destination.name}`, ctx.now()];
  if (now - post.createdAt >= destination.idempotentForMs || (await claims.held([key], now)).size > 0) return;
  // A pause as long as the post is old doubles with each try.
  if (!(await claims.take(key, 2 * now - post.createdAt, now))) return;
  const outcome = await destination.send(post);
  // A refusal says nothing about the first try.
  if (outcome.status === "sent") await createPosts(db).settle(post.key, destination.name, recordOf(outcome));
}

/** `connect` is called only if some post is in doubt. */
export async function resendUnknown(
  ctx: Context,
  connect: () => Promise<readonly Destination[]>,
): Promise<void> {
  const posts = createPosts(ctx.store.db);
  for (const body of await posts.open()) {
    const post: Post = JSON.parse(body);
    const age = ctx.now() - post.createdAt;
    if (age < FIRST_RESEND_MS || ctx.stopping.aborted) continue;
    const rows = await posts.rowsOf(post.key);
    const inDoubt = (await connect()).filter(
      ({ name, idempotentForMs }) =>
        age < idempotentForMs &&
        rows.some(({ destination, status }) => destination === name && status === "unknown"),
    );
    if (inDoubt.length === 0) await posts.close(post.key);
    await Promise.all(inDoubt.map((destination) => resend(ctx, post, destination)));
  }
}
