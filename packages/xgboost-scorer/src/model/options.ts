// The third argument of `create`.
import { describe, refuse } from "./expect.ts";

/** What a dump lacks. A saved model records all of it, and refuses an option that says otherwise. */
export interface ModelOptions {
  /** Default: `binary:logistic`. */
  objective?: string | null;
  /** Before the link function; one number, or one for each class. Default: 0.5. */
  baseScore?: number | readonly number[] | null;
  /** Default: 1. */
  numClass?: number | null;
  /** Default: 1. */
  numParallelTree?: number | null;
  /** A dart model's weight for each tree. */
  treeWeights?: readonly number[] | null;
  /** Feature names in column order, for batches and contributions. */
  features?: readonly string[] | null;
}

type Recorded = { [Name in keyof ModelOptions]-?: () => unknown };

export function refuseContradictions(options: ModelOptions, recorded: Recorded): void {
  for (const name of Object.keys(recorded) as (keyof ModelOptions)[]) {
    const given = name === "numClass" && options[name] === 0 ? 1 : options[name];
    if (given != null && !agree(given, recorded[name]())) {
      refuse(
        `the option ${name}`,
        `is ${describe(given)}, but the saved model records otherwise. Leave it out`,
      );
    }
  }
}

/** Numbers agree as float32, and one value agrees with a list that only repeats it. */
function agree(given: unknown, recorded: unknown): boolean {
  if (Array.isArray(given) && Array.isArray(recorded)) {
    return given.length === recorded.length && given.every((item, at) => agree(item, recorded[at]));
  }
  if (Array.isArray(recorded)) return recorded.every((item) => agree(given, item));
  if (typeof given === "number" && typeof recorded === "number")
    return Math.fround(given) === Math.fround(recorded);
  return given === recorded;
}
