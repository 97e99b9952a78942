// Stands in for a Mastodon instance.
import { errorReply, type RecordedRequest, type Reply } from "../reply.ts";
import { graphemeLength, jsonOf, SocialStandIn } from "./social-stand-in.ts";

const TOKEN = "made-up-mastodon-token";

/** A URL counts as 23 only if its host ends in a top-level domain. */
export const mastodonLength = (text: string): number =>
  graphemeLength(text.replace(/https?:\/\/[\w.-]+\.[a-z]{2,}(:\d+)?\/\S*/g, "x".repeat(23)));

export class MastodonStandIn extends SocialStandIn {
  maxCharacters = 500;
  protected readonly realRate = { requests: 300, perMs: 5 * 60_000 };
  #revoked = false;
  #idsByKey = new Map<unknown, number>();

  get env(): Record<string, string> {
    return { PKGSTATS_BOT_MASTODON_URL: this.url, PKGSTATS_BOT_MASTODON_TOKEN: TOKEN };
  }

  expireToken(): void {
    this.#revoked = true;
  }

  protected tooManyRequests(resetAt: number): Reply {
    const headers = { "x-ratelimit-reset": new Date(resetAt).toISOString() };
    return { ...errorReply(429, "Too many requests"), headers };
  }

  protected answer(request: RecordedRequest): Reply {
    const route = `${request.method} ${request.path}`;
    if (route === "POST /api/v1/statuses") return this.#createStatus(request);
    if (route !== "GET /api/v2/instance") return errorReply(404, "Not Found");
    const statuses = { max_characters: this.maxCharacters, characters_reserved_per_url: 23 };
    return { json: { configuration: { statuses } } };
  }

  #createStatus(request: RecordedRequest): Reply {
    if (request.headers.authorization !== `Bearer ${TOKEN}`)
      return errorReply(401, "The access token is invalid");
    if (this.#revoked) return errorReply(401, "The access token expired");
    const body = jsonOf(request);
    if (!body.status || mastodonLength(body.status) > this.maxCharacters) {
      return errorReply(422, `Validation failed: Text character limit of ${this.maxCharacters} exceeded`);
    }
    const key = request.headers["idempotency-key"];
    const id = this.#idsByKey.get(key) ?? this.posts.push({ text: body.status, body });
    if (key) this.#idsByKey.set(key, id);
    return { json: { id: String(id), url: `${this.url}/@bot/${id}` } };
  }
}
