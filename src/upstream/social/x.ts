// Posts to X with OAuth 1.0a. X has no idempotency, so an unanswered post is never sent again.
import twitterText from "twitter-text";
import { fieldsOf } from "../../model/loose.ts";
import { type Attempt, DIGEST_REFUSED, deliver } from "./delivery.ts";
import type { Destination, PackagePost } from "./destination.ts";
import { type Network, quotable, refused, unanswered } from "./failures.ts";
import { inertUrl, neutralize, percentEncode } from "./inert-text.ts";
import { oauthHeader } from "./oauth.ts";
import { packageText } from "./post-text.ts";
import { type Call, callerFor, type Reply, type Transport } from "./transport.ts";

interface XSettings {
  botXUrl: string;
  botXApiKey: string;
  botXApiSecret: string;
  botXAccessToken: string;
  botXAccessSecret: string;
  botXLink: boolean;
}

const X: Network = {
  label: "X",
  urlSetting: "PKGSTATS_BOT_X_URL",
  credentialsAdvice:
    "Check PKGSTATS_BOT_X_API_KEY, PKGSTATS_BOT_X_API_SECRET, PKGSTATS_BOT_X_ACCESS_TOKEN and PKGSTATS_BOT_X_ACCESS_SECRET. The access token needs write permission.",
};

/** UTF-16 units. twitter-text takes seconds over a few thousand without a space. */
const MOST_PARSED = 1000;

/** X does not link a host such as `localhost`, and would then link a `socket.io` in the path. */
function linkOf(address: string): string {
  const url = inertUrl(address);
  if (twitterText.extractUrls(url)[0] === url) return url;
  const { origin } = new URL(url);
  return origin + url.slice(origin.length).replaceAll(".", percentEncode);
}

export const xText = (post: PackagePost, withLink: boolean): string =>
  packageText(post, {
    fits: (text) => text.length <= MOST_PARSED && twitterText.parseTweet(text).valid,
    escape: neutralize,
    link: (url) => (withLink ? linkOf(url) : null),
  });

function adviceFor(status: number, detail: string): string | undefined {
  if (status === 402) {
    return "Add credit to the developer account of PKGSTATS_BOT_X_API_KEY. Posts cost less with PKGSTATS_BOT_X_LINK off.";
  }
  if (detail.includes("duplicate content")) {
    return "The account already has this text. Check that no other bot uses PKGSTATS_BOT_X_ACCESS_TOKEN.";
  }
  return undefined;
}

function refusal({ status, json, headers }: Reply, settings: XSettings): Attempt {
  const { botXApiKey, botXApiSecret, botXAccessToken, botXAccessSecret } = settings;
  const detail = quotable(json.detail, [botXApiKey, botXApiSecret, botXAccessToken, botXAccessSecret]);
  const resetAt = Number(headers["x-rate-limit-reset"]) * 1000;
  return refused(X, { status, detail, resetAt }, adviceFor(status, detail));
}

async function tweet(text: string, settings: XSettings, call: Call, signal: AbortSignal): Promise<Attempt> {
  const { origin, pathname } = new URL(settings.botXUrl);
  const url = `${origin}${pathname.replace(/(\/2)?\/?$/, "")}/2/tweets`;
  const authorization = oauthHeader(url, {
    consumerKey: settings.botXApiKey,
    consumerSecret: settings.botXApiSecret,
    token: settings.botXAccessToken,
    tokenSecret: settings.botXAccessSecret,
  });
  try {
    const reply = await call({ url, headers: { authorization }, body: { text } });
    if (!reply.ok) return refusal(reply, settings);
    const { id } = fieldsOf(reply.json.data);
    if (!id) return unanswered(X, null, signal);
    return { status: "sent", url: /^\d+$/.test(String(id)) ? `https://x.com/i/status/${id}` : null };
  } catch (error) {
    return unanswered(X, error, signal);
  }
}

export function xDestination(settings: XSettings, transport: Transport): Destination {
  return {
    name: "x",
    idempotentForMs: 0,
    send: ({ content }) =>
      deliver(transport.timeoutMs, async (signal) =>
        content.type === "package"
          ? tweet(xText(content, settings.botXLink), settings, callerFor(transport, signal), signal)
          : DIGEST_REFUSED,
      ),
  };
}
