// Tells a failure that certainly posted nothing from one that may have, and words both without secrets.
import type { Attempt } from "./delivery.ts";
import { shorten } from "./graphemes.ts";
import { oneLine } from "./inert-text.ts";

export interface Network {
  /** As it reads at the start of a sentence. */
  label: string;
  urlSetting: string;
  /** What to do when the network does not accept the credentials. */
  credentialsAdvice: string;
}

export interface ErrorReply {
  status: number;
  /** The network's own words, from `quotable`. */
  detail: string;
  /** When its rate limit lifts, in milliseconds since 1970; NaN if it did not say. */
  resetAt: number;
}

const DEFAULT_WAIT_MS = 1000;
const LEAST_WAIT_MS = 100;

/** Errors that arise before any of the request is written. */
const NEVER_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EINVALIDPROXY|ERR_SSL_WRONG_VERSION_NUMBER)$|CERT|^UNABLE_TO_VERIFY/;

/** A server's words, safe to show even if it echoed what it was sent. */
export function quotable(words: unknown, secrets: (string | undefined)[]): string {
  if (typeof words !== "string") return "";
  const hidden = secrets
    .flatMap((secret) => (secret ? [secret, encodeURIComponent(secret)] : []))
    .sort((a, b) => b.length - a.length)
    .reduce((text, secret) => text.replaceAll(secret, "[secret]"), oneLine(words));
  return shorten(hidden.slice(0, 1000), 160).replace(/\.$/, "");
}

function causesOf(error: unknown): NodeJS.ErrnoException[] {
  if (!(error instanceof Error)) return [];
  return [error, ...causesOf(error instanceof AggregateError ? error.errors[0] : error.cause)];
}

const codeOf = (error: unknown): string | undefined =>
  causesOf(error).findLast(({ code }) => typeof code === "string")?.code;

const neverConnected = (error: unknown): boolean =>
  causesOf(error).some(
    ({ code, syscall, message }) =>
      syscall === "connect" ||
      NEVER_CONNECTED.test(String(code)) ||
      // TLS was spoken to a server that does not speak it.
      (code === "EPROTO" && message.includes("wrong version number")),
  );

/** For trouble before the post itself was sent. */
export function unreachable({ label, urlSetting }: Network, error: unknown): Attempt {
  const code = codeOf(error);
  const cause = `${label} could not be reached${code ? ` (${code})` : ""}. Check ${urlSetting} and the connection.`;
  return { status: "failed", cause };
}

function inDoubt({ label, urlSetting }: Network, what: string): Attempt {
  const cause = `${label} ${what}, so the post may have gone out. If this keeps happening, check ${urlSetting}.`;
  return { status: "unknown", cause };
}

/** For a post that got no reply, or none that could be read. */
export function unanswered(network: Network, error: unknown, signal: AbortSignal): Attempt {
  if (neverConnected(error)) return unreachable(network, error);
  return inDoubt(network, signal.aborted ? "did not answer in time" : "gave no readable answer");
}

function rateLimited({ label }: Network, resetAt: number): Attempt {
  const reset = new Date(resetAt);
  const known = !Number.isNaN(reset.getTime());
  return {
    status: "failed",
    cause: `${label} is limiting posts (429). Try again ${known ? `after ${reset.toISOString()}` : "later"}, or post less often with PKGSTATS_BOT_SCHEDULE.`,
    retryInMs: known ? Math.max(resetAt - Date.now(), LEAST_WAIT_MS) : DEFAULT_WAIT_MS,
  };
}

/** For a reply other than success. */
export function refused(network: Network, { status, detail, resetAt }: ErrorReply, advice?: string): Attempt {
  const reply = detail ? `${status}: ${detail}` : String(status);
  if (status === 407)
    return {
      status: "failed",
      cause: "The proxy refused the post (407). Check the user and password in npm's proxy setting.",
    };
  if (status === 429) return rateLimited(network, resetAt);
  // A server can fail after it has saved the post, and some answer a saved one with 302 or 303.
  if (status >= 500 || status === 302 || status === 303) return inDoubt(network, `answered ${reply}`);
  const usual = status === 401 || status === 403 ? network.credentialsAdvice : `Check ${network.urlSetting}.`;
  return { status: "failed", cause: `${network.label} refused the post (${reply}). ${advice ?? usual}` };
}
