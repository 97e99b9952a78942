// What the bot hands to a network, and what can come of it.

export interface PackagePost {
  type: "package";
  kind: "popular" | "newest" | "random";
  name: string;
  version: string;
  description: string;
  monthlyDownloads: number | null;
  /** Words that date a figure from the registry's catalogue. */
  downloadsAsOf?: string;
  url: string;
}

/** For the webhook and the console only. */
export interface DigestPost {
  type: "digest";
  /** `null` for a digest of the saved projects alone. */
  account: string | null;
  lines: string[];
  url: string;
}

/** For the webhook only. */
export interface AlertPost {
  type: "alert";
  lines: string[];
  url: string;
}

export interface Post {
  /** The same on every retry of this post. With `createdAt`, it gives the idempotency keys. */
  key: string;
  /** Milliseconds since 1970, the same on every retry. */
  createdAt: number;
  content: PackagePost | DigestPost | AlertPost;
}

export type Outcome =
  | { status: "sent"; url: string | null }
  /** Certainly not posted by this call. The cause says what to do. */
  | { status: "failed"; cause: string }
  /** May have been posted. */
  | { status: "unknown"; cause: string };

export interface Destination {
  name: "x" | "mastodon" | "bluesky" | "webhook" | "console";
  /** How long after the first try it is safe to send the same post again; 0 if never. */
  idempotentForMs: number;
  /** Never throws, has a time limit, and puts no secret in a cause. */
  send(post: Post): Promise<Outcome>;
}

export const digestSubject = (account: string | null): string =>
  account ? `@${account}` : "the saved projects";
