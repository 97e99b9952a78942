// Upstream failures as values. They are remembered briefly, in memory, and never stored.

import type { NotFound } from "../../model/lookup.ts";
import { noteDoubt } from "../../runtime/reads.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import type { Context } from "../context.ts";
import { defineMemo } from "./memo.ts";

export type Unavailable = Extract<NotFound, { status: "unavailable" }>;

// A failure that kept its caller waiting is given again at once for a while, so that pages stop loading.
const SLOW_FAILURE_MS = 1000;
const REPEAT_FOR_MS = 15_000;
const REMEMBER_FOR_MS = 600_000;

interface Remembered {
  failure: Unavailable;
  repeatUntil: number;
}

const failures = defineMemo<Remembered>({ ttlMs: REMEMBER_FOR_MS, max: 5000 });

export const lastFailure = (ctx: Context, key: string): Unavailable | undefined =>
  failures(ctx).get(key)?.failure;

/** For a resource whose own source gave no answer. */
export const sourceFailed = ({ cause, retryAfterMs }: Unavailable): UpstreamError =>
  new UpstreamError("bad-reply", cause, retryAfterMs);

export async function attempt<T>(
  ctx: Context,
  key: string,
  work: () => Promise<T>,
): Promise<T | Unavailable> {
  const recent = failures(ctx).get(key);
  const startedAt = performance.now();
  if (recent && recent.repeatUntil > startedAt) {
    noteDoubt("failed");
    return recent.failure;
  }
  try {
    const value = await work();
    if (recent) failures(ctx).delete(key);
    return value;
  } catch (error) {
    if (!(error instanceof UpstreamError)) throw error;
    const failure: Unavailable = {
      status: "unavailable",
      cause: error.message,
      retryAfterMs: error.retryAfterMs,
    };
    const slow = performance.now() - startedAt > SLOW_FAILURE_MS && error.retryAfterMs === undefined;
    const repeatUntil = slow || error.failure === "too-large" ? performance.now() + REPEAT_FOR_MS : 0;
    failures(ctx).set(key, { failure, repeatUntil });
    noteDoubt("failed");
    return failure;
  }
}
