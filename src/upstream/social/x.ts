// Posts to X with OAuth 1.0a. X has no idempotency, so an unanswered post is never sent again.
import { Agent as PlainAgent } from "node:http";
import { ApiRequestError, ApiResponseError, type ITwitterApiClientPlugin, TwitterApi } from "twitter-api-v2";
import twitterText from "twitter-text";
import { type Attempt, DIGEST_REFUSED, deliver } from "./delivery.ts";
import type { Destination, PackagePost } from "./destination.ts";
import { type Network, quotable, refused, unanswered } from "./failures.ts";
import { defuse, inertUrl, percentEncode } from "./inert-text.ts";
import { packageText } from "./post-text.ts";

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
    escape: defuse,
    link: (url) => (withLink ? linkOf(url) : null),
  });

function clientFor(settings: XSettings, signal: AbortSignal): TwitterApi {
  const abortable: ITwitterApiClientPlugin = {
    onBeforeRequest({ requestOptions }): void {
      Object.assign(requestOptions, { signal });
    },
  };
  // The client always calls `https.request`, which speaks plain HTTP only through a plain agent.
  const httpAgent = new URL(settings.botXUrl).protocol === "http:" ? new PlainAgent() : undefined;
  return new TwitterApi(
    {
      appKey: settings.botXApiKey,
      appSecret: settings.botXApiSecret,
      accessToken: settings.botXAccessToken,
      accessSecret: settings.botXAccessSecret,
    },
    { httpAgent, plugins: [abortable] },
  );
}

function adviceFor(status: number, detail: string): string | undefined {
  if (status === 402) {
    return "Add credit to the developer account of PKGSTATS_BOT_X_API_KEY. Posts cost less with PKGSTATS_BOT_X_LINK off.";
  }
  if (detail.includes("duplicate content")) {
    return "The account already has this text. Check that no other bot uses PKGSTATS_BOT_X_ACCESS_TOKEN.";
  }
  return undefined;
}

function refusal({ code, data, headers }: ApiResponseError, settings: XSettings): Attempt {
  const { botXApiKey, botXApiSecret, botXAccessToken, botXAccessSecret } = settings;
  const detail = quotable(data?.detail, [botXApiKey, botXApiSecret, botXAccessToken, botXAccessSecret]);
  const resetAt = Number(headers["x-rate-limit-reset"]) * 1000;
  return refused(X, { status: code, detail, resetAt }, adviceFor(code, detail));
}

async function tweet(text: string, settings: XSettings, signal: AbortSignal): Promise<Attempt> {
  const { origin, pathname } = new URL(settings.botXUrl);
  const prefix = `${origin}${pathname.replace(/(\/2)?\/?$/, "")}/2/`;
  try {
    // `v2.tweet` takes no base address.
    const { data } = await clientFor(settings, signal).v2.post<{ data: { id: string } }>(
      "tweets",
      { text },
      { prefix, forceBodyMode: "json" },
    );
    return { status: "sent", url: /^\d+$/.test(data.id) ? `https://x.com/i/status/${data.id}` : null };
  } catch (error) {
    if (error instanceof ApiResponseError) return refusal(error, settings);
    return unanswered(X, error instanceof ApiRequestError ? error.requestError : error, signal);
  }
}

export function xDestination(settings: XSettings, timeoutMs: number): Destination {
  return {
    name: "x",
    idempotentForMs: 0,
    send: ({ content }) =>
      deliver(timeoutMs, async (signal) =>
        content.type === "package"
          ? tweet(xText(content, settings.botXLink), settings, signal)
          : DIGEST_REFUSED,
      ),
  };
}
