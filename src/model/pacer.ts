// Spacing requests to a service.

export interface Rate {
  perSecond: number;
  /** How many may go at once after a quiet spell. */
  burst: number;
}

export interface Pacer {
  /** Takes the service's next slot, and returns the milliseconds until it. */
  reserve(service: string, rate: Rate): Promise<number>;
  /** Gives out no slot for a while, as after a 429. */
  hold(service: string, rate: Rate, ms: number): Promise<void>;
}

export const intervalOf = (rate: Rate): number => 1000 / rate.perSecond;

/** For one process, on a clock that cannot be set back. Each service has the instant at which its slots so far would be used up at an even pace. */
export function createLocalPacer(now: () => number = () => performance.now()): Pacer {
  const usedUntil = new Map<string, number>();
  return {
    async reserve(service, rate) {
      const until = Math.max(usedUntil.get(service) ?? 0, now()) + intervalOf(rate);
      usedUntil.set(service, until);
      return Math.max(0, until - rate.burst * intervalOf(rate) - now());
    },
    async hold(service, rate, ms) {
      const until = now() + ms + (rate.burst - 1) * intervalOf(rate);
      usedUntil.set(service, Math.max(usedUntil.get(service) ?? 0, until));
    },
  };
}
