// Tells the server's log when an upstream fails, and when it answers again.
import type { Log, Meter } from "../runtime/observer.ts";

const REPEAT_AFTER_MS = 60_000;

/** At most one warning a minute for each service, however fast it flaps. `/metrics` counts every call. */
export function withOutageLog(meter: Meter, log: Log, now: () => number = Date.now): Meter {
  const warnedAt = new Map<string, number>();
  const failing = new Set<string>();
  return {
    storeRead: meter.storeRead,
    upstreamCall(service, outcome, seconds) {
      meter.upstreamCall(service, outcome, seconds);
      if (outcome === "ok") {
        if (failing.delete(service)) log.info({ service }, "An upstream answers again.");
      } else if (now() - (warnedAt.get(service) ?? Number.NEGATIVE_INFINITY) >= REPEAT_AFTER_MS) {
        warnedAt.set(service, now());
        failing.add(service);
        log.warn({ service, outcome }, "A call to an upstream failed. Stored answers are still served.");
      }
    },
  };
}
