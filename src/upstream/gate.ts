// The one way to an upstream: merges identical requests, paces them, backs off, and skips what is down.
import { setTimeout as sleep } from "node:timers/promises";
import type { Pacer, Rate } from "../model/pacer.ts";
import { BACKGROUND, createFlights, type Urgency } from "../runtime/flights.ts";
import type { Log, Meter } from "../runtime/observer.ts";
import { createBreaker } from "./breaker.ts";
import { createQueue } from "./queue.ts";
import { type Failure, UpstreamError } from "./upstream-error.ts";

const MAX_QUEUED = 2000;
const MAX_VISITOR_QUEUE_SECONDS = 60;
const FIRST_BACK_OFF_MS = 1000;
const LONGEST_BACK_OFF_MS = 60_000;
const LONGEST_RETRY_AFTER_MS = 3_600_000;
const LOOK_FOR_VISITORS_MS = 250;
// How long a back-off is sat out, and how often, before the caller is told instead.
const PATIENCE = { visitor: { ms: 2000, retries: 1 }, background: { ms: 60_000, retries: 4 } };
const NO_ANSWER = new Set<Failure>(["unreachable", "silent", "reset"]);

type Attempt<T> = (preempted: AbortSignal) => Promise<T>;

export interface GateOptions {
  /** Names the service in metrics and in the shared rate limit. */
  id: string;
  /** Starts a sentence: `The registry`. */
  label: string;
  rate: Rate;
  /** Background work's share of it. */
  backgroundRate?: Rate;
  pacer: Pacer;
  offline: boolean;
  closed: AbortSignal;
  meter: Meter;
  log: Log;
}

export interface Gate {
  readonly id: string;
  readonly label: string;
  /** Calls with the same `key` share one `attempt`. Rejects with `UpstreamError`. */
  run<T>(key: string, urgency: Urgency, attempt: Attempt<T>): Promise<T>;
  depth(): number;
}

export function createGate(options: GateOptions): Gate {
  const { id, label, rate, backgroundRate, pacer, offline, closed, meter, log } = options;
  const flights = createFlights();
  const breaker = createBreaker();
  const queue = createQueue(
    {
      any: () => pacer.reserve(id, rate),
      background: backgroundRate && (() => pacer.reserve(`${id} in background`, backgroundRate)),
    },
    closed,
  );
  const stopping = new UpstreamError("busy", "The server is shutting down.");
  closed.addEventListener("abort", () => queue.refuseAll(stopping));
  let backOffs = 0;
  let heldUntil = 0;

  const throttled = (ms: number): UpstreamError =>
    new UpstreamError(
      "throttled",
      `${label} is limiting our requests. Try again in ${Math.ceil(ms / 1000)} s.`,
      Math.ceil(ms),
    );

  function backOff(askedMs = 0): void {
    if (heldUntil > performance.now() + askedMs) return;
    const ownMs = Math.min(FIRST_BACK_OFF_MS * 2 ** backOffs++, LONGEST_BACK_OFF_MS);
    const ms = Math.max(Math.min(askedMs, LONGEST_RETRY_AFTER_MS), ownMs);
    heldUntil = performance.now() + ms;
    void pacer.hold(id, rate, Math.min(ms, LONGEST_BACK_OFF_MS));
    queue.refuseAll(throttled(ms));
  }

  function admit(urgency: Urgency): void {
    if (closed.aborted) throw stopping;
    const refusal = breaker.refusal();
    if (refusal) throw refusal;
    if (heldUntil > performance.now()) throw throttled(heldUntil - performance.now());
    const visitorSeconds = urgency() ? queue.depth("visitors") / rate.perSecond : 0;
    if (queue.depth() >= MAX_QUEUED || visitorSeconds > MAX_VISITOR_QUEUE_SECONDS) {
      throw new UpstreamError(
        "busy",
        `${label} has too many of our requests waiting. Try again shortly.`,
        10_000,
      );
    }
  }

  function noteFailure(error: UpstreamError, startedAt: number, retries: number): void {
    log.debug({ upstream: id, failure: error.failure }, error.message);
    if (error.failure === "throttled") backOff(error.retryAfterMs);
    // A kept-alive connection may have been closed just as it was reused.
    if (error.failure === "reset" && retries === 0) return;
    if (NO_ANSWER.has(error.failure)) breaker.failed(error, startedAt);
    else breaker.answered();
    const refusal = breaker.refusal();
    if (refusal) queue.refuseAll(refusal);
  }

  async function once<T>(urgency: Urgency, attempt: Attempt<T>, retries = 0): Promise<T> {
    admit(urgency);
    const turn = await queue.turn(urgency);
    const startedAt = performance.now();
    let outcome = "ok";
    try {
      const value = await attempt(turn.preempted);
      breaker.answered();
      backOffs = 0;
      return value;
    } catch (error) {
      outcome = error instanceof UpstreamError ? error.failure : "bad-reply";
      if (error instanceof UpstreamError && !closed.aborted && !turn.preempted.aborted)
        noteFailure(error, startedAt, retries);
      throw outcome === "throttled" ? throttled(heldUntil - performance.now()) : error;
    } finally {
      // A request cut off by a clean stop says nothing about the service.
      if (!closed.aborted) meter.upstreamCall(id, outcome, (performance.now() - startedAt) / 1000);
      turn.release();
    }
  }

  /** The wait before trying again, or `null` to give up. */
  function retryDelay(error: unknown, retries: number, urgency: Urgency): number | null {
    if (!(error instanceof UpstreamError) || closed.aborted) return null;
    if (error.failure === "reset" || error.failure === "dropped") return retries === 0 ? 0 : null;
    const patience = urgency() ? PATIENCE.visitor : PATIENCE.background;
    const wait = error.retryAfterMs ?? 0;
    return error.failure === "throttled" && retries < patience.retries && wait <= patience.ms
      ? wait + 5
      : null;
  }

  /** Ends early when a visitor joins work that would wait longer than a visitor does. */
  async function sitOut(ms: number, urgency: Urgency): Promise<void> {
    const until = performance.now() + ms;
    for (let left = ms; left > 0 && !closed.aborted; left = until - performance.now()) {
      if (urgency() && left > PATIENCE.visitor.ms + LOOK_FOR_VISITORS_MS) return;
      await sleep(Math.min(left, LOOK_FOR_VISITORS_MS), undefined, { signal: closed }).catch(() => {});
    }
  }

  async function withRetries<T>(urgency: Urgency, attempt: Attempt<T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      try {
        return await once(urgency, attempt, retries);
      } catch (error) {
        const delay = retryDelay(error, retries, urgency);
        if (delay === null) throw error;
        await sitOut(delay, urgency);
      }
    }
  }

  return {
    id,
    label,
    depth: () => queue.depth(),
    async run(key, urgency, attempt) {
      if (offline)
        throw new UpstreamError("offline", "This instance is offline, so nothing new can be fetched.");
      const hanging = urgency() && breaker.likelyToHang();
      if (!hanging) return flights.join(key, urgency, (joined) => withRetries(joined, attempt));
      flights.join("probe", BACKGROUND, (joined) => once(joined, attempt)).catch(() => {});
      throw hanging;
    },
  };
}
