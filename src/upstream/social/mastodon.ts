// Posts to a Mastodon instance, within that instance's own length limit.
import twitterText from "twitter-text";
import { fieldsOf } from "../../model/loose.ts";
import { type Attempt, DIGEST_REFUSED, deliver, fingerprintOf } from "./delivery.ts";
import type { Destination, PackagePost, Post } from "./destination.ts";
import { type Network, quotable, refused, unanswered, unreachable } from "./failures.ts";
import { countGraphemes } from "./graphemes.ts";
import { inertUrl, neutralize } from "./inert-text.ts";
import { packageText } from "./post-text.ts";
import { type Call, callerFor, type Reply, type Transport } from "./transport.ts";

interface MastodonSettings {
  botMastodonUrl: string;
  botMastodonToken: string;
}

interface Limits {
  characters: number;
  perUrl: number;
}

const MASTODON: Network = {
  label: "Mastodon",
  urlSetting: "PKGSTATS_BOT_MASTODON_URL",
  credentialsAdvice:
    "Set PKGSTATS_BOT_MASTODON_TOKEN to a current token of this instance with the write:statuses scope.",
};

const USUAL_LIMITS: Limits = { characters: 500, perUrl: 23 };

/** Mastodon keeps an idempotency key for an hour. The rest is room for clocks and for the send itself. */
const IDEMPOTENT_FOR_MS = 50 * 60_000;

export function mastodonText(post: PackagePost, { characters, perUrl }: Limits): string {
  const url = inertUrl(post.url);
  // An address that Mastodon does not link, such as one on localhost, counts in full.
  const discount = twitterText.extractUrls(url)[0] === url ? url.length - perUrl : 0;
  const fits = (text: string): boolean =>
    countGraphemes(text) - (text.endsWith(url) ? discount : 0) <= characters;
  return packageText(post, { fits, escape: neutralize, link: () => url });
}

/** Not every compatible server states its limits. One that is down says so again when the post is sent. */
async function limitsOf(call: Call, origin: string, bearer: string): Promise<Limits> {
  const reply = await call({ url: `${origin}/api/v2/instance`, bearer }).catch(() => null);
  const statuses = fieldsOf(fieldsOf(reply?.json.configuration).statuses);
  const positive = (value: unknown): number | null => (Number(value) > 0 ? Number(value) : null);
  return {
    characters: positive(statuses.max_characters) ?? USUAL_LIMITS.characters,
    perUrl: positive(statuses.characters_reserved_per_url) ?? USUAL_LIMITS.perUrl,
  };
}

function refusal({ status, json, headers }: Reply, token: string): Attempt {
  const resetAt = Date.parse(String(headers["x-ratelimit-reset"]));
  return refused(MASTODON, { status, detail: quotable(json.error, [token]), resetAt });
}

// An unanswered post is not retried at once: Mastodon notes the key only when it has finished the first.
async function toot(
  post: Post,
  settings: MastodonSettings,
  call: Call,
  signal: AbortSignal,
): Promise<Attempt> {
  if (post.content.type !== "package") return DIGEST_REFUSED;
  const [{ origin }, bearer] = [new URL(settings.botMastodonUrl), settings.botMastodonToken];
  const status = mastodonText(post.content, await limitsOf(call, origin, bearer));
  if (signal.aborted) return unreachable(MASTODON, signal.reason);
  try {
    const reply = await call({
      url: `${origin}/api/v1/statuses`,
      bearer,
      headers: { "idempotency-key": fingerprintOf(post) },
      body: { status, visibility: "public" },
    });
    if (!reply.ok) return refusal(reply, bearer);
    const { id, url } = reply.json;
    if (!id) return unanswered(MASTODON, null, signal);
    return { status: "sent", url: typeof url === "string" && /^https?:\/\/[!-~]+$/.test(url) ? url : null };
  } catch (error) {
    return unanswered(MASTODON, error, signal);
  }
}

export function mastodonDestination(settings: MastodonSettings, transport: Transport): Destination {
  return {
    name: "mastodon",
    idempotentForMs: IDEMPOTENT_FOR_MS,
    send: (post) =>
      deliver(transport.timeoutMs, (signal) => toot(post, settings, callerFor(transport, signal), signal)),
  };
}
