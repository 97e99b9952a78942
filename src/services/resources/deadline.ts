// How long a caller will wait for what is not stored yet.

import { type Lookup, PENDING } from "../../model/lookup.ts";
import { noteDoubt } from "../../runtime/reads.ts";
import { orAfter } from "../../runtime/waiting.ts";
import { noteLookup } from "./resource.ts";

// Past the deadline, what the store already has must still get through.
const STORE_READ_MS = 100;

const LATE = Symbol("late");

export interface Deadline {
  or<T, F>(promise: Promise<T>, fallback: F): Promise<T | F>;
  lookup<T>(promise: Promise<Lookup<T>>): Promise<Lookup<T>>;
}

export function deadlineIn(ms: number): Deadline {
  const at = performance.now() + ms;
  const or: Deadline["or"] = async (promise, fallback) => {
    const value = await orAfter(promise, Math.max(at - performance.now(), STORE_READ_MS), LATE);
    if (value !== LATE) return value;
    noteDoubt("pending");
    return fallback;
  };
  return { or, lookup: (promise) => or(promise, PENDING).then(noteLookup) };
}

/** Each upstream's own time limit still holds. */
export const NO_DEADLINE = deadlineIn(Number.POSITIVE_INFINITY);
