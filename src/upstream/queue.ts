// Hands out turns to call a service: at its rate, a few at a time, visitors first.
import { setTimeout as sleep } from "node:timers/promises";
import type { Urgency } from "../runtime/flights.ts";

const MAX_IN_FLIGHT = 24;
// Background work leaves room, so that slow replies to it never hold a visitor up.
const MAX_IN_FLIGHT_IN_BACKGROUND = 16;
const LOOK_AGAIN_MS = 50;

export interface Turn {
  /** Aborted when nobody waits for this request any longer, and a visitor needs its place. */
  preempted: AbortSignal;
  /** Call when the request has ended. */
  release(): void;
}

interface Waiter {
  urgency: Urgency;
  start(turn: Turn): void;
  refuse(error: Error): void;
}

export interface Queue {
  turn(urgency: Urgency): Promise<Turn>;
  /** How many are waiting, or how many visitors are. */
  depth(only?: "visitors"): number;
  refuseAll(error: Error): void;
}

/** Each takes a slot of a rate limit and returns the wait for it. */
export interface Slots {
  any(): Promise<number>;
  /** A slower limit that background work must pass as well, so that it never uses up the visitors' share. */
  background?(): Promise<number>;
}

export function createQueue(slots: Slots, closed: AbortSignal): Queue {
  const waiting: Waiter[] = [];
  const inFlight = new Set<{ isAbandoned(): boolean; preempt: AbortController }>();
  /** When the slot that is held for background work can be used. */
  let backgroundAt: number | undefined;
  let pumping = false;
  let lookAgain: NodeJS.Timeout | undefined;

  function nextIndex(): number {
    const visitor = waiting.findIndex((waiter) => waiter.urgency());
    if (visitor >= 0) return inFlight.size < MAX_IN_FLIGHT ? visitor : -1;
    const hasSlot = !slots.background || (backgroundAt !== undefined && backgroundAt <= performance.now());
    return hasSlot && inFlight.size < MAX_IN_FLIGHT_IN_BACKGROUND && waiting.length > 0 ? 0 : -1;
  }

  function start(index: number): void {
    const [{ urgency, start: begin }] = waiting.splice(index, 1) as [Waiter];
    const wasUrgent = urgency();
    if (!wasUrgent) backgroundAt = undefined;
    const request = { isAbandoned: () => wasUrgent && !urgency(), preempt: new AbortController() };
    inFlight.add(request);
    begin({
      preempted: request.preempt.signal,
      release() {
        inFlight.delete(request);
        void pump();
      },
    });
  }

  function makeRoomForVisitor(): void {
    if (inFlight.size < MAX_IN_FLIGHT || !waiting.some((waiter) => waiter.urgency())) return;
    [...inFlight].find((request) => request.isAbandoned())?.preempt.abort();
  }

  async function pump(): Promise<void> {
    if (pumping) return;
    pumping = true;
    clearTimeout(lookAgain);
    for (;;) {
      if (slots.background && backgroundAt === undefined && waiting.some((waiter) => !waiter.urgency()))
        backgroundAt = (await slots.background()) + performance.now();
      if (nextIndex() < 0) break;
      const wait = await slots.any();
      if (wait > 0) await sleep(wait, undefined, { signal: closed }).catch(() => {});
      // Chosen after the wait, so that a visitor who came meanwhile goes first.
      const index = nextIndex();
      if (index < 0) break;
      start(index);
    }
    pumping = false;
    makeRoomForVisitor();
    // Nothing tells the queue when a visitor joins waiting work, or leaves.
    if (waiting.length > 0) lookAgain = setTimeout(pump, LOOK_AGAIN_MS);
  }

  return {
    turn: (urgency) =>
      new Promise((begin, refuse) => {
        waiting.push({ urgency, start: begin, refuse });
        void pump();
      }),
    depth: (only) => (only ? waiting.filter((waiter) => waiter.urgency()).length : waiting.length),
    refuseAll(error) {
      for (const waiter of waiting.splice(0)) waiter.refuse(error);
    },
  };
}
