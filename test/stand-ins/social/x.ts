// Stands in for X's `POST /2/tweets`.
import { createHmac } from "node:crypto";
import twitterText from "twitter-text";
import type { RecordedRequest, Reply } from "../reply.ts";
import { jsonOf, SocialStandIn } from "./social-stand-in.ts";

const KEYS = {
  PKGSTATS_BOT_X_API_KEY: "made-up-x-api-key",
  PKGSTATS_BOT_X_API_SECRET: "made-up/x+api&secret",
  PKGSTATS_BOT_X_ACCESS_TOKEN: "made-up-x-access-token",
  PKGSTATS_BOT_X_ACCESS_SECRET: "made-up-x-access-secret",
};

/** RFC 5849, section 3.6. */
const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`);

/** RFC 5849, section 3.4. A JSON body is not signed. */
function signatureOf(method: string, url: string, parameters: [string, string][]): string {
  const pairs = parameters.map(([name, value]) => `${encode(name)}=${encode(value)}`).sort();
  const key = `${encode(KEYS.PKGSTATS_BOT_X_API_SECRET)}&${encode(KEYS.PKGSTATS_BOT_X_ACCESS_SECRET)}`;
  return createHmac("sha1", key)
    .update([method, url, pairs.join("&")].map(encode).join("&"))
    .digest("base64");
}

const problem = (status: number, title: string, detail = title): Reply => ({
  status,
  headers: { "content-type": "application/problem+json" },
  json: { title, detail, status, type: "about:blank" },
});

export class XStandIn extends SocialStandIn {
  hasCredit = true;
  /** The origin that clients sign, if they come through another. */
  publicUrl: string | undefined;
  protected readonly realRate = { requests: 100, perMs: 15 * 60_000 };
  #revoked = false;
  #nonces = new Set<string>();

  get env(): Record<string, string> {
    return { PKGSTATS_BOT_X_URL: this.url, ...KEYS };
  }

  expireToken(): void {
    this.#revoked = true;
  }

  protected tooManyRequests(resetAt: number): Reply {
    const { headers, ...reply } = problem(429, "Too Many Requests");
    const reset = String(Math.floor(resetAt / 1000));
    const limit = { "x-rate-limit-limit": "100", "x-rate-limit-remaining": "0", "x-rate-limit-reset": reset };
    return { ...reply, headers: { ...headers, ...limit } };
  }

  #isSigned({ method, path, query, headers }: RecordedRequest): boolean {
    const fields = [...(headers.authorization ?? "").matchAll(/(oauth_\w+)="([^"]*)"/g)];
    const { oauth_signature, ...signed } = Object.fromEntries(
      fields.map(([, name, value]) => [name, decodeURIComponent(value)]),
    );
    const isReplay = this.#nonces.has(signed.oauth_nonce);
    this.#nonces.add(signed.oauth_nonce);
    return (
      !isReplay &&
      signed.oauth_consumer_key === KEYS.PKGSTATS_BOT_X_API_KEY &&
      signed.oauth_token === KEYS.PKGSTATS_BOT_X_ACCESS_TOKEN &&
      signed.oauth_signature_method === "HMAC-SHA1" &&
      oauth_signature ===
        signatureOf(method, (this.publicUrl ?? this.url) + path, [...Object.entries(signed), ...query])
    );
  }

  protected answer(request: RecordedRequest): Reply {
    if (request.method !== "POST" || request.path !== "/2/tweets") return problem(404, "Not Found");
    if (this.#revoked || !this.#isSigned(request)) return problem(401, "Unauthorized");
    if (!this.hasCredit) return problem(402, "CreditsDepleted", "The account has no credits.");
    const body = jsonOf(request);
    const { text } = body;
    if (typeof text !== "string" || !twitterText.parseTweet(text).valid) {
      return problem(400, "Invalid Request", "The text is empty, too long or holds an invalid character.");
    }
    if (this.posts.some((post) => post.text === text)) {
      return problem(403, "Forbidden", "A post with duplicate content is not allowed.");
    }
    return { status: 201, json: { data: { id: String(this.posts.push({ text, body })), text } } };
  }
}
