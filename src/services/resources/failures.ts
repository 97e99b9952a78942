// Upstream failures as values. They are remembered briefly, in memory, and never stored.
import type { NotFound } from "../../model/lookup.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import type { Context } from "../context.ts";

export type Unavailable = Extract<NotFound, { status: "unavailable" }>;

// A failure that kept its caller waiting is given again at once for a while, so that pages stop loading.
const SLOW_FAILURE_MS = 1000;
const REPEAT_FOR_MS = 15_000;
const REMEMBER_FOR_MS = 600_000;

interface Remembered {
  failure: Unavailable;
  repeatUntil: number;
}

const recall = (ctx: Context, key: string): Remembered | undefined =>
  ctx.memory.get(`failure ${key}`) as Remembered | undefined;

export const lastFailure = (ctx: Context, key: string): Unavailable | undefined => recall(ctx, key)?.failure;

export async function attempt<T>(
  ctx: Context,
  key: string,
  work: () => Promise<T>,
): Promise<T | Unavailable> {
  const recent = recall(ctx, key);
  const startedAt = Date.now();
  if (recent && recent.repeatUntil > startedAt) return recent.failure;
  try {
    const value = await work();
    if (recent) ctx.memory.delete(`failure ${key}`);
    return value;
  } catch (error) {
    if (!(error instanceof UpstreamError)) throw error;
    const failure: Unavailable = {
      status: "unavailable",
      cause: error.message,
      retryAfterMs: error.retryAfterMs,
    };
    const slow = Date.now() - startedAt > SLOW_FAILURE_MS && error.retryAfterMs === undefined;
    const repeatUntil = slow || error.failure === "too-large" ? Date.now() + REPEAT_FOR_MS : 0;
    ctx.memory.set(`failure ${key}`, { failure, repeatUntil }, { ttl: REMEMBER_FOR_MS });
    return failure;
  }
}
