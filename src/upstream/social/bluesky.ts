// Posts to Bluesky by writing a record under a key of its own, which is safe to repeat.
import { DAY_MS } from "../../model/day.ts";
import { fieldsOf, listOf, textOf } from "../../model/loose.ts";
import { recordOf, tidOf } from "./bluesky-record.ts";
import { type Attempt, DIGEST_REFUSED, deliver } from "./delivery.ts";
import type { Destination, Post } from "./destination.ts";
import { type ErrorReply, type Network, quotable, refused, unanswered, unreachable } from "./failures.ts";
import { type Call, callerFor, type Reply, type Transport } from "./transport.ts";

interface BlueskySettings {
  botBlueskyUrl: string;
  botBlueskyHandle: string;
  botBlueskyPassword: string;
}

interface Session {
  did: string;
  accessJwt: string;
  refreshJwt: string;
  /** The origin of the server that holds the account, which may not be the one that signed it in. */
  pds: string;
}

const BLUESKY: Network = {
  label: "Bluesky",
  urlSetting: "PKGSTATS_BOT_BLUESKY_URL",
  credentialsAdvice:
    "Check PKGSTATS_BOT_BLUESKY_HANDLE, and set PKGSTATS_BOT_BLUESKY_PASSWORD to an app password of that account.",
};

const RETRY_MS = 250;

const procedureAt = (origin: string, name: string): string => `${origin}/xrpc/com.atproto.${name}`;

const errorOf = ({ status, headers, json }: Reply, secrets: string[]): ErrorReply => ({
  status,
  detail: quotable(json.message ?? json.error, secrets),
  resetAt: Number(headers["ratelimit-reset"]) * 1000,
});

const isTokenRefused = ({ status, json }: Reply): boolean =>
  status === 401 || json.error === "ExpiredToken" || json.error === "InvalidToken";

function pdsIn(didDocument: unknown, service: string): string {
  const entry = listOf(fieldsOf(didDocument).service)
    .map(fieldsOf)
    .find(({ id }) => textOf(id)?.endsWith("#atproto_pds"));
  const url = URL.parse(textOf(entry?.serviceEndpoint) ?? "");
  // A token that came over TLS is never sent without it.
  return url && ["https:", new URL(service).protocol].includes(url.protocol) ? url.origin : service;
}

/** Fit for a header or an address. */
const isToken = (value: unknown): value is string => typeof value === "string" && /^[!-~]+$/.test(value);

function sessionIn(
  { ok, json: { did, accessJwt, refreshJwt, didDoc } }: Reply,
  service: string,
): Session | null {
  const isWhole = ok && isToken(did) && isToken(accessJwt) && isToken(refreshJwt);
  return isWhole ? { did, accessJwt, refreshJwt, pds: pdsIn(didDoc, service) } : null;
}

export function blueskyDestination(settings: BlueskySettings, transport: Transport): Destination {
  const service = new URL(settings.botBlueskyUrl).origin;
  const password = settings.botBlueskyPassword;
  /** Kept between posts, because Bluesky allows few sign-ins. */
  let kept: Session | null = null;

  async function signIn(call: Call): Promise<Session | Attempt> {
    const body = { identifier: settings.botBlueskyHandle.replace(/^@/, ""), password };
    try {
      const reply = await call({ url: procedureAt(service, "server.createSession"), body });
      if (reply.status < 400 || reply.status >= 500)
        return sessionIn(reply, service) ?? unreachable(BLUESKY, null);
      const advice = reply.status === 400 ? BLUESKY.credentialsAdvice : undefined;
      return refused(BLUESKY, errorOf(reply, [password]), advice);
    } catch (error) {
      return unreachable(BLUESKY, error);
    }
  }

  const refresh = (call: Call, { refreshJwt }: Session): Promise<Session | null> =>
    call({ url: procedureAt(service, "server.refreshSession"), method: "POST", bearer: refreshJwt }).then(
      (reply) => sessionIn(reply, service),
      () => null,
    );

  async function write(post: Post, signal: AbortSignal): Promise<Attempt> {
    if (post.content.type !== "package") return DIGEST_REFUSED;
    const call = callerFor(transport, signal);
    const session = kept ?? (await signIn(call));
    if ("status" in session) return session;
    kept = session;

    const [repo, rkey, record] = [session.did, tidOf(post), recordOf(post.content, post.createdAt)];
    const body = { repo, collection: "app.bsky.feed.post", rkey, record };
    try {
      const reply = await call({
        url: procedureAt(session.pds, "repo.putRecord"),
        bearer: session.accessJwt,
        body,
      });
      if (reply.ok && reply.json.uri)
        return { status: "sent", url: `https://bsky.app/profile/${repo}/post/${rkey}` };
      if (reply.ok) return unanswered(BLUESKY, null, signal);
      const error = errorOf(reply, [password, session.accessJwt]);
      if (!isTokenRefused(reply)) return refused(BLUESKY, error);
      // If this fails too, the next try signs in anew.
      kept = await refresh(call, session);
      return { ...refused(BLUESKY, error, BLUESKY.credentialsAdvice), retryInMs: 0 };
    } catch (error) {
      return unanswered(BLUESKY, error, signal);
    }
  }

  return {
    name: "bluesky",
    // The key never lapses, but a late resend could bring back a post that its owner has deleted.
    idempotentForMs: DAY_MS,
    send: (post) =>
      deliver(transport.timeoutMs, async (signal) => {
        const attempt = await write(post, signal);
        return attempt.status === "unknown" ? { ...attempt, retryInMs: RETRY_MS } : attempt;
      }),
  };
}
