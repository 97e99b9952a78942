// Merges identical work that is under way, and remembers whether anyone is waiting for it.

/** Asked each time a queue picks its next request, so work speeds up when a visitor joins it. */
export type Urgency = () => boolean;

export const VISITOR: Urgency = () => true;
export const BACKGROUND: Urgency = () => false;

/** Has the result shared with later callers until the promise settles, as while it is being stored. */
export type Linger = (until: Promise<unknown>) => void;

type Start<T> = (urgency: Urgency, linger: Linger) => Promise<T>;

export interface Flights {
  join<T>(key: string, urgency: Urgency, start: Start<T>): Promise<T>;
  has(key: string): boolean;
}

export function createFlights(): Flights {
  const flights = new Map<string, { result: Promise<unknown>; joined: Set<Urgency> }>();
  return {
    has: (key) => flights.has(key),
    join<T>(key: string, urgency: Urgency, start: Start<T>): Promise<T> {
      const running = flights.get(key);
      if (running) {
        running.joined.add(urgency);
        return running.result as Promise<T>;
      }
      const joined = new Set([urgency]);
      let unsettled = 1;
      const release = (): void => {
        if (--unsettled === 0) flights.delete(key);
      };
      const linger: Linger = (until) => {
        if (unsettled === 0) return;
        unsettled++;
        until.then(release, release);
      };
      const result = start(() => [...joined].some((waits) => waits()), linger).finally(release);
      flights.set(key, { result, joined });
      return result;
    },
  };
}
