// Posts to Bluesky by writing a record under a key of its own, which is safe to repeat.
import { Agent, CredentialSession, XRPCError } from "@atproto/api";
import { DAY_MS } from "../../model/day.ts";
import { recordOf, tidOf } from "./bluesky-record.ts";
import { type Attempt, DIGEST_REFUSED, deliver } from "./delivery.ts";
import type { Destination, Post } from "./destination.ts";
import { type ErrorReply, type Network, quotable, refused, unanswered, unreachable } from "./failures.ts";

interface BlueskySettings {
  botBlueskyUrl: string;
  botBlueskyHandle: string;
  botBlueskyPassword: string;
}

/** Kept between posts, because Bluesky allows few sign-ins. */
type SignIn = Pick<CredentialSession, "session" | "pdsUrl">;

const BLUESKY: Network = {
  label: "Bluesky",
  urlSetting: "PKGSTATS_BOT_BLUESKY_URL",
  credentialsAdvice:
    "Check PKGSTATS_BOT_BLUESKY_HANDLE, and set PKGSTATS_BOT_BLUESKY_PASSWORD to an app password of that account.",
};

const RETRY_MS = 250;

/** The server's refusal, or null if it sent none: the client reports that with a status below 100. */
function replyOf(error: unknown, secrets: (string | undefined)[]): ErrorReply | null {
  if (!(error instanceof XRPCError) || error.status < 300) return null;
  const resetAt = Number(error.headers?.["ratelimit-reset"]) * 1000;
  return { status: error.status, detail: quotable(error.message, secrets), resetAt };
}

/** Null once signed in. */
async function signIn(credentials: CredentialSession, settings: BlueskySettings): Promise<Attempt | null> {
  const password = settings.botBlueskyPassword;
  try {
    await credentials.login({ identifier: settings.botBlueskyHandle.replace(/^@/, ""), password });
    return null;
  } catch (error) {
    const reply = replyOf(error, [password]);
    if (!reply || reply.status >= 500) return unreachable(BLUESKY, error);
    return refused(BLUESKY, reply, reply.status === 400 ? BLUESKY.credentialsAdvice : undefined);
  }
}

const isSessionOver = (error: unknown): boolean =>
  error instanceof XRPCError && (error.status === 401 || /^(Expired|Invalid)Token$/.test(error.error));

async function write(
  post: Post,
  credentials: CredentialSession,
  settings: BlueskySettings,
  signal: AbortSignal,
): Promise<Attempt> {
  if (post.content.type !== "package") return DIGEST_REFUSED;
  const failure = credentials.hasSession ? null : await signIn(credentials, settings);
  if (failure) return failure;

  const agent = new Agent(credentials);
  const [repo, rkey, record] = [agent.assertDid, tidOf(post), recordOf(post.content, post.createdAt)];
  const firstToken = credentials.session?.accessJwt;
  try {
    await agent.com.atproto.repo.putRecord({ repo, collection: "app.bsky.feed.post", rkey, record });
    return { status: "sent", url: `https://bsky.app/profile/${repo}/post/${rkey}` };
  } catch (error) {
    const reply = replyOf(error, [settings.botBlueskyPassword, firstToken, credentials.session?.accessJwt]);
    if (reply && isSessionOver(error)) {
      // The client has already tried to refresh it, so the next try signs in anew.
      credentials.session = undefined;
      return { ...refused(BLUESKY, reply, BLUESKY.credentialsAdvice), retryInMs: 0 };
    }
    const attempt = reply ? refused(BLUESKY, reply) : unanswered(BLUESKY, error, signal);
    return attempt.status === "unknown" ? { ...attempt, retryInMs: RETRY_MS } : attempt;
  }
}

export function blueskyDestination(settings: BlueskySettings, timeoutMs: number): Destination {
  const service = new URL(new URL(settings.botBlueskyUrl).origin);
  let kept: SignIn = {};

  async function attempt(post: Post, signal: AbortSignal): Promise<Attempt> {
    // The client passes no signal when it signs in or refreshes, so each try has a `fetch` of its own.
    const credentials = new CredentialSession(service, (input, init) => fetch(input, { ...init, signal }));
    Object.assign(credentials, kept);
    const result = await write(post, credentials, settings, signal);
    kept = { session: credentials.session, pdsUrl: credentials.pdsUrl };
    return result;
  }

  return {
    name: "bluesky",
    // The key never lapses, but a late resend could bring back a post that its owner has deleted.
    idempotentForMs: DAY_MS,
    send: (post) => deliver(timeoutMs, (signal) => attempt(post, signal)),
  };
}
