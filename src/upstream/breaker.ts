// Skips a service that cannot be reached, for longer each time.
import { UpstreamError } from "./upstream-error.ts";

const FIRST_SKIP_MS = 1000;
const LONGEST_SKIP_MS = 120_000;
// A lone reset is ordinary, unlike a refused connection or a long silence.
const RESETS_IN_A_ROW = 3;

const NEVER = Number.NEGATIVE_INFINITY;

export interface Breaker {
  /** The error to give at once while the service is skipped. */
  refusal(): UpstreamError | null;
  /** Set when the next try is likely to hang, as behind a firewall, so that nobody should wait for it. */
  likelyToHang(): UpstreamError | null;
  answered(): void;
  failed(error: UpstreamError, startedAt: number): void;
}

export function createBreaker(): Breaker {
  let last: UpstreamError | null = null;
  let trips = 0;
  let resets = 0;
  let skipUntil = NEVER;
  let answeredAt = NEVER;
  return {
    refusal() {
      const left = skipUntil - performance.now();
      return last && left > 0 ? new UpstreamError(last.failure, last.message, Math.ceil(left)) : null;
    },
    likelyToHang: () => (last?.failure === "silent" && (trips > 1 || answeredAt === NEVER) ? last : null),
    answered() {
      [last, trips, resets, skipUntil, answeredAt] = [null, 0, 0, NEVER, performance.now()];
    },
    failed(error, startedAt) {
      // One stuck request says nothing about a service that has answered others since.
      if (answeredAt > startedAt || skipUntil > startedAt) return;
      if (error.failure === "reset" && ++resets < RESETS_IN_A_ROW) return;
      last = error;
      skipUntil = performance.now() + Math.min(FIRST_SKIP_MS * 2 ** trips++, LONGEST_SKIP_MS);
    },
  };
}
