// Hands out turns to call a service: at its rate, a few at a time, visitors first.
import { setTimeout as sleep } from "node:timers/promises";
import type { Urgency } from "../runtime/flights.ts";

const MAX_UNDER_WAY = 24;
// Background work leaves room, so that slow replies to it never hold a visitor up.
const MAX_UNDER_WAY_IN_BACKGROUND = 16;
const LOOK_AGAIN_MS = 50;

interface Waiter {
  urgency: Urgency;
  start(): void;
  refuse(error: Error): void;
}

export interface Queue {
  /** Resolves when it is the caller's turn. Call `release` when the request has ended. */
  turn(urgency: Urgency): Promise<void>;
  release(): void;
  /** How many are waiting, or how many visitors are. */
  depth(only?: "visitors"): number;
  refuseAll(error: Error): void;
}

/** `reserve` takes a slot of the rate limit and returns the wait for it. */
export function createQueue(reserve: () => Promise<number>, closed: AbortSignal): Queue {
  const waiting: Waiter[] = [];
  let inFlight = 0;
  let pumping = false;
  let lookAgain: NodeJS.Timeout | undefined;

  function nextIndex(): number {
    const visitor = inFlight < MAX_UNDER_WAY ? waiting.findIndex((waiter) => waiter.urgency()) : -1;
    if (visitor >= 0) return visitor;
    return inFlight < MAX_UNDER_WAY_IN_BACKGROUND && waiting.length > 0 ? 0 : -1;
  }

  async function pump(): Promise<void> {
    if (pumping) return;
    pumping = true;
    clearTimeout(lookAgain);
    while (nextIndex() >= 0) {
      const wait = await reserve();
      if (wait > 0) await sleep(wait, undefined, { signal: closed }).catch(() => {});
      // Chosen after the wait, so that a visitor who came meanwhile goes first.
      const index = nextIndex();
      if (index < 0) break;
      inFlight++;
      waiting.splice(index, 1)[0]?.start();
    }
    pumping = false;
    // Nothing tells the queue when a visitor joins background work that is waiting for room.
    if (waiting.length > 0 && inFlight < MAX_UNDER_WAY) lookAgain = setTimeout(pump, LOOK_AGAIN_MS).unref();
  }

  return {
    turn: (urgency) =>
      new Promise((start, refuse) => {
        waiting.push({ urgency, start, refuse });
        void pump();
      }),
    release() {
      inFlight--;
      void pump();
    },
    depth: (only) => (only ? waiting.filter((waiter) => waiter.urgency()).length : waiting.length),
    refuseAll(error) {
      for (const waiter of waiting.splice(0)) waiter.refuse(error);
    },
  };
}
