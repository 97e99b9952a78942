// Merges identical work that is under way, and remembers whether anyone is waiting for it.

/** Asked each time a queue picks its next request, so work speeds up when a visitor joins it. */
export type Urgency = () => boolean;

export const VISITOR: Urgency = () => true;
export const BACKGROUND: Urgency = () => false;

export interface Flights {
  join<T>(key: string, urgency: Urgency, start: (urgency: Urgency) => Promise<T>): Promise<T>;
  has(key: string): boolean;
}

export function createFlights(): Flights {
  const flights = new Map<string, { result: Promise<unknown>; joined: Set<Urgency> }>();
  return {
    has: (key) => flights.has(key),
    join<T>(key: string, urgency: Urgency, start: (urgency: Urgency) => Promise<T>): Promise<T> {
      const running = flights.get(key);
      if (running) {
        running.joined.add(urgency);
        return running.result as Promise<T>;
      }
      const joined = new Set([urgency]);
      const result = start(() => [...joined].some((waits) => waits())).finally(() => flights.delete(key));
      flights.set(key, { result, joined });
      return result;
    },
  };
}
