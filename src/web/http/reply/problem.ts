// Any failure of a request, as a status and a sentence.
import { InputError } from "../../../model/input-error.ts";
import { causeOf, type Found, type Lookup } from "../../../model/lookup.ts";
import { StoreError } from "../../../store/database.ts";

const DEFAULT_RETRY_SECONDS = 5;

export class Problem extends Error {
  readonly status: number;
  readonly retryAfterSeconds: number | undefined;
  /** Text worth searching for instead. */
  readonly suggestion: string | undefined;
  /** What was asked for is switched off, so trying again is no use. */
  readonly off: boolean;

  constructor(
    status: number,
    message: string,
    {
      retryAfterMs,
      suggestion,
      off = false,
    }: { retryAfterMs?: number; suggestion?: string; off?: boolean } = {},
  ) {
    super(message);
    this.status = status;
    this.suggestion = suggestion;
    this.off = off;
    const fallback = status === 503 && !off ? DEFAULT_RETRY_SECONDS : undefined;
    this.retryAfterSeconds = retryAfterMs === undefined ? fallback : Math.ceil(retryAfterMs / 1000);
  }
}

export const FILE_TOO_LARGE = new Problem(413, "The file is over the limit of 20 MB.");

/** The found lookup, or a `Problem` that says why there is none. */
export function need<T>(lookup: Lookup<T>, suggestion?: string): Found<T> {
  if (lookup.status === "found") return lookup;
  if (lookup.status === "missing")
    throw new Problem(lookup.unpublished ? 410 : 404, causeOf(lookup), { suggestion });
  throw new Problem(
    503,
    causeOf(lookup),
    lookup.status === "unavailable" ? lookup : { off: lookup.status === "off" },
  );
}

/** `null` for a fault of our own. */
export function toProblem(error: unknown): Problem | null {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) return new Problem(400, error.message);
  if (error instanceof StoreError) return new Problem(503, error.message);
  const { statusCode = 500, message = "" } = error as { statusCode?: number; message?: string };
  return statusCode < 500 ? new Problem(statusCode, message) : null;
}
