// Stands in for a Bluesky personal data server.
import { AppBskyFeedPost } from "@atproto/api";
import type { RecordedRequest, Reply } from "../reply.ts";
import { jsonOf, SocialStandIn } from "./social-stand-in.ts";

const HANDLE = "bot.example.com";
const PASSWORD = "made-up-bluesky-password";
const DID = "did:plc:madeupmadeupmadeupmadeup";
const CID = `bafyrei${"a".repeat(52)}`;
const COLLECTION = "app.bsky.feed.post";

const refusal = (status: number, error: string, message: string): Reply => ({
  status,
  json: { error, message },
});

export class BlueskyStandIn extends SocialStandIn {
  protected readonly realRate = { requests: 1666, perMs: 3_600_000 };
  #issued = 0;
  #tokens = new Map<string, "valid" | "expired">();
  #indexByKey = new Map<string, number>();

  get env(): Record<string, string> {
    return {
      PKGSTATS_BOT_BLUESKY_URL: this.url,
      PKGSTATS_BOT_BLUESKY_HANDLE: HANDLE,
      PKGSTATS_BOT_BLUESKY_PASSWORD: PASSWORD,
    };
  }

  /** The refresh token outlives the access token unless told. */
  expireToken({ refreshToo = false } = {}): void {
    for (const token of this.#tokens.keys()) {
      if (refreshToo || token.startsWith("access")) this.#tokens.set(token, "expired");
    }
  }

  override isPosting({ path }: RecordedRequest): boolean {
    return path === "/xrpc/com.atproto.repo.putRecord";
  }

  protected tooManyRequests(resetAt: number): Reply {
    const headers = { "ratelimit-reset": String(Math.floor(resetAt / 1000)) };
    return { ...refusal(429, "RateLimitExceeded", "Rate Limit Exceeded"), headers };
  }

  protected answer(request: RecordedRequest): Reply {
    const body = jsonOf(request);
    switch (request.path.replace("/xrpc/com.atproto.", "")) {
      case "server.createSession":
        if (body.identifier === HANDLE && body.password === PASSWORD) return this.#newSession();
        return refusal(401, "AuthenticationRequired", "Invalid identifier or password");
      case "server.refreshSession":
        if (request.method !== "POST") return refusal(400, "InvalidRequest", "Incorrect HTTP method");
        return this.#refuseToken(request, "refresh") ?? this.#newSession();
      case "repo.putRecord":
        return this.#refuseToken(request, "access") ?? this.#putRecord(body);
      default:
        return refusal(501, "MethodNotImplemented", "Method Not Implemented");
    }
  }

  #newSession(): Reply {
    this.#issued++;
    const [accessJwt, refreshJwt] = [`access-token-${this.#issued}`, `refresh-token-${this.#issued}`];
    this.#tokens.set(accessJwt, "valid").set(refreshJwt, "valid");
    return { json: { accessJwt, refreshJwt, did: DID, handle: HANDLE } };
  }

  #refuseToken({ headers }: RecordedRequest, kind: "access" | "refresh"): Reply | undefined {
    const token = headers.authorization?.replace("Bearer ", "") ?? "";
    const state = token.startsWith(kind) ? this.#tokens.get(token) : undefined;
    if (state === "expired") return refusal(400, "ExpiredToken", "Token has expired");
    return state ? undefined : refusal(401, "AuthMissing", "Authentication Required");
  }

  #putRecord({ repo, collection, rkey, record }): Reply {
    if (repo !== DID || collection !== COLLECTION || !/^[2-7a-j][2-7a-z]{12}$/.test(rkey)) {
      return refusal(400, "InvalidRequest", "Invalid repo, collection or record key");
    }
    // The published lexicon: 300 graphemes, 3000 bytes, and the shapes of facets and cards.
    const validation = AppBskyFeedPost.validateRecord(record);
    if (!validation.success) return refusal(400, "InvalidRequest", validation.error.message);

    const index = this.#indexByKey.get(rkey) ?? this.posts.length;
    this.posts[index] = { text: record.text, body: record };
    this.#indexByKey.set(rkey, index);
    return { json: { uri: `at://${DID}/${COLLECTION}/${rkey}`, cid: CID } };
  }
}
