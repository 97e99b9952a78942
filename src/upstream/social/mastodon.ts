// Posts to a Mastodon instance, within that instance's own length limit.
import { createRestAPIClient, MastoHttpError, type mastodon } from "masto";
import twitterText from "twitter-text";
import { type Attempt, DIGEST_REFUSED, deliver, fingerprintOf } from "./delivery.ts";
import type { Destination, PackagePost, Post } from "./destination.ts";
import { type Network, quotable, refused, unanswered, unreachable } from "./failures.ts";
import { countGraphemes } from "./graphemes.ts";
import { defuse, inertUrl } from "./inert-text.ts";
import { packageText } from "./post-text.ts";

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
  return packageText(post, { fits, escape: defuse, link: () => url });
}

/** Not every compatible server states its limits. One that is down says so again when the post is sent. */
async function limitsOf(client: mastodon.rest.Client): Promise<Limits> {
  try {
    const { maxCharacters, charactersReservedPerUrl } = (await client.v2.instance.fetch()).configuration
      .statuses;
    return {
      characters: maxCharacters > 0 ? maxCharacters : USUAL_LIMITS.characters,
      perUrl: charactersReservedPerUrl > 0 ? charactersReservedPerUrl : USUAL_LIMITS.perUrl,
    };
  } catch {
    return USUAL_LIMITS;
  }
}

function refusal({ statusCode, message, cause }: MastoHttpError, token: string): Attempt {
  const reset = cause instanceof Response ? cause.headers.get("x-ratelimit-reset") : null;
  const detail = quotable(message, [token]);
  return refused(MASTODON, { status: statusCode, detail, resetAt: Date.parse(reset ?? "") });
}

// An unanswered post is not retried at once: Mastodon notes the key only when it has finished the first.
async function toot(post: Post, settings: MastodonSettings, signal: AbortSignal): Promise<Attempt> {
  if (post.content.type !== "package") return DIGEST_REFUSED;
  const client = createRestAPIClient({
    url: new URL(settings.botMastodonUrl).origin,
    accessToken: settings.botMastodonToken,
    requestInit: { signal, redirect: "manual" },
  });
  const status = mastodonText(post.content, await limitsOf(client));
  if (signal.aborted) return unreachable(MASTODON, signal.reason);
  try {
    const { id, url } = await client.v1.statuses.create(
      { status, visibility: "public" },
      { requestInit: { headers: { "Idempotency-Key": fingerprintOf(post) } } },
    );
    if (!id) return unanswered(MASTODON, null, signal);
    return { status: "sent", url: url && /^https?:\/\/[!-~]+$/.test(url) ? url : null };
  } catch (error) {
    if (error instanceof MastoHttpError) return refusal(error, settings.botMastodonToken);
    return unanswered(MASTODON, error, signal);
  }
}

export function mastodonDestination(settings: MastodonSettings, timeoutMs: number): Destination {
  return {
    name: "mastodon",
    idempotentForMs: IDEMPOTENT_FOR_MS,
    send: (post) => deliver(timeoutMs, (signal) => toot(post, settings, signal)),
  };
}
