// Which files an `exports` map names for a subpath, under a set of conditions.
import { type Fields, isFields } from "../../model/loose.ts";

const DEEPEST_CONDITION = 16;

/** `null` when there is no map, so that `main` decides. */
export function subpathsOf(exports: unknown): Fields | null {
  if (exports === undefined || exports === null) return null;
  return isFields(exports) && Object.keys(exports).some((key) => key.startsWith("."))
    ? exports
    : { ".": exports };
}

function collect(value: unknown, holds: (condition: string) => boolean, depth: number): (string | null)[] {
  if (typeof value === "string") return value.startsWith("./") ? [value.slice(2)] : [];
  if (value === null) return [null];
  if (typeof value !== "object" || depth > DEEPEST_CONDITION) return [];
  if (Array.isArray(value))
    return value.flatMap((item) => collect(item, holds, depth + 1).filter((target) => target !== null));
  return Object.entries(value).flatMap(([condition, inner]) =>
    condition === "default" || holds(condition) ? collect(inner, holds, depth + 1) : [],
  );
}

/** In order, from the package's root. Node loads the first; TypeScript goes on until one exists. */
export function targetsOf(value: unknown, holds: (condition: string) => boolean): string[] {
  const targets = collect(value, holds, 0);
  const blocked = targets.indexOf(null);
  return targets.slice(0, blocked < 0 ? undefined : blocked).filter((target) => target !== null);
}

export const anyOf =
  (...conditions: string[]) =>
  (condition: string): boolean =>
    conditions.includes(condition);
