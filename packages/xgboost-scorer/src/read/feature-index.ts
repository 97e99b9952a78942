// Checks a feature index and turns it round.
import { describe, isRecord } from "../model/expect.ts";

/** LibSVM ids by feature name. */
export type FeatureIndex = Readonly<Record<string, number | string>>;

/** Returns names by id, in rising order of id. */
export function reverseIndex(index: unknown): Record<string, string> {
  if (!isRecord(index) || Symbol.iterator in index) {
    refuse(`it must be a plain object that maps names to ids, but is ${describe(index)}`);
  }
  const names = new Map<number, string>();
  for (const [name, value] of Object.entries(index)) {
    const id = typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value;
    if (typeof id !== "number" || !Number.isSafeInteger(id) || id < 0) {
      refuse(`the id of ${describe(name)} must be a whole number from 0, but is ${describe(value)}`);
    }
    if (names.has(id)) refuse(`${describe(names.get(id))} and ${describe(name)} share the id ${id}`);
    names.set(id, name);
  }
  return Object.fromEntries([...names].sort(([first], [second]) => first - second));
}

function refuse(problem: string): never {
  throw new Error(`Cannot use the feature index: ${problem}.`);
}
