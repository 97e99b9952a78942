// Writers that must not overlap wait here, in this process, where waiting costs no connection.
import { StoreError } from "./database.ts";

// Each holds its data while it waits, which may be for the whole of another process's import.
const MOST_WAITING = 5000;

export interface KeyedMutex {
  /** Runs `work` once all earlier work under the same name has ended. */
  run<T>(name: string, work: () => Promise<T>): Promise<T>;
  /** Resolves once all work that has been handed in has ended. */
  idle(): Promise<unknown>;
}

export function createKeyedMutex(): KeyedMutex {
  const last = new Map<string, Promise<unknown>>();
  let waiting = 0;
  return {
    async run(name, work) {
      if (waiting >= MOST_WAITING) throw new StoreError("The store has too many writes waiting.");
      waiting++;
      const result = (last.get(name) ?? Promise.resolve()).then(work);
      const ended: Promise<unknown> = result
        .catch(() => {})
        .then(() => {
          waiting--;
          if (last.get(name) === ended) last.delete(name);
        });
      last.set(name, ended);
      return result;
    },
    idle: () => Promise.all(last.values()),
  };
}
