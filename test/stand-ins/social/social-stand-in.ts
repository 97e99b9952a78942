// What the social networks' stand-ins share: a record of accepted posts, and ways to lose the reply to one.
import type { RecordedRequest, Reply } from "../reply.ts";
import { StandIn } from "../stand-in.ts";

export interface AcceptedPost {
  text: string;
  /** The JSON that was sent; for Bluesky, the record. */
  body: Record<string, unknown>;
}

export const graphemeLength = (text: string): number => [...new Intl.Segmenter().segment(text)].length;

export function jsonOf(request: RecordedRequest) {
  try {
    return request.headers["content-type"]?.startsWith("application/json") ? JSON.parse(request.body) : {};
  } catch {
    return {};
  }
}

export abstract class SocialStandIn extends StandIn {
  readonly posts: AcceptedPost[] = [];

  /** The variables that point the bot here, with made-up credentials that this stand-in accepts. */
  abstract get env(): Record<string, string>;

  /** Makes the credentials in use stop working, as the real network would. */
  abstract expireToken(): void;

  protected abstract tooManyRequests(resetAt: number): Reply;

  isPosting(request: RecordedRequest): boolean {
    return request.method === "POST";
  }

  /** Keeps the next post, then never answers, resets the connection, breaks off the reply or gives a status. */
  acceptThen(fault: "hang" | "drop" | "cut-short" | number, times = 1): void {
    const match = (request: RecordedRequest): boolean => {
      if (!this.isPosting(request)) return false;
      // The other faults strike in place of the usual answer, so the post is taken in here.
      if (fault !== "cut-short") this.answer(request);
      return true;
    };
    this.fail(fault === "drop" ? "down" : fault, { match, times });
  }

  /** Answers 429 to the next posts, in the network's own way. */
  refuseAsTooMany({ times = 1, waitMs = 0 } = {}): void {
    let left = times;
    this.override(
      (request) => this.isPosting(request),
      () => (left-- > 0 ? this.tooManyRequests(Date.now() + waitMs) : undefined),
    );
  }

  protected override refuseIfLimited(request: RecordedRequest): Reply | undefined {
    if (!this.isPosting(request) || !this.window || this.window.admit()) return undefined;
    return this.tooManyRequests(Date.now() + this.window.resetsInMs);
  }
}
