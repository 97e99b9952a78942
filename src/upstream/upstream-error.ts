export type Failure =
  /** No connection could be made. */
  | "unreachable"
  /** No answer in time. */
  | "silent"
  /** The connection broke before any reply. */
  | "reset"
  /** The connection broke during the reply. */
  | "dropped"
  | "throttled"
  /** 401 or 403. */
  | "denied"
  /** Our own queue is full. */
  | "busy"
  /** Past one of our limits. */
  | "too-large"
  /** It names a private package, so it was not sent. */
  | "private"
  | "offline"
  | "bad-reply";

/** An upstream gave no usable answer. The message is for readers, and holds no name, address or secret. */
export class UpstreamError extends Error {
  readonly failure: Failure;
  readonly retryAfterMs: number | undefined;

  constructor(failure: Failure, message: string, retryAfterMs?: number) {
    super(message);
    this.failure = failure;
    this.retryAfterMs = retryAfterMs;
  }
}
