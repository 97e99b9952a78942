// Sends one post within a time limit, trying again only where that cannot post twice.
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Outcome, Post } from "./destination.ts";

/** What one try came to. `retryInMs` promises that another try cannot post twice. */
export type Attempt = Outcome & { retryInMs?: number };

const MOST_TRIES = 3;

export const DIGEST_REFUSED: Outcome = {
  status: "failed",
  cause: "A digest goes only to a webhook. Set PKGSTATS_BOT_WEBHOOK_URL.",
};

/** 64 hex digits that are the same on every retry of a post. */
export const fingerprintOf = ({ key, createdAt }: Post): string =>
  createHash("sha256").update(`${createdAt} ${key}`).digest("hex");

/** Calls `attempt`, which must give up when its signal aborts. */
export async function deliver(
  timeoutMs: number,
  attempt: (signal: AbortSignal) => Promise<Attempt>,
): Promise<Outcome> {
  const start = performance.now();
  const signal = AbortSignal.timeout(timeoutMs);
  let doubt: Outcome | undefined;
  for (let tries = 1; ; tries++) {
    const { retryInMs, ...outcome } = await attempt(signal).catch(unexpected);
    if (outcome.status === "sent") return outcome;
    // A refusal says nothing about an earlier try that went unanswered.
    if (outcome.status === "unknown") doubt = outcome;
    // A try begun near the limit could time out, and so turn a certain failure into an unknown.
    const hasTime = retryInMs !== undefined && performance.now() - start + retryInMs <= timeoutMs / 2;
    if (!hasTime || tries === MOST_TRIES) return doubt ?? outcome;
    await sleep(retryInMs);
  }
}

// An error's message may hold an address or a header, so only its kind is shown.
function unexpected(error: unknown): Attempt {
  const kind = error instanceof Error ? error.name : "error";
  return {
    status: "unknown",
    cause: `Posting stopped on an unexpected ${kind}. Look whether the post appeared.`,
  };
}
