// Checks on parsed values. Each refusal names the place, what belongs there and what was found.
import { CategorySet } from "./category-set.ts";

const QUOTED_LENGTH = 60;

export type Fields = Record<string, unknown>;

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Replaces control characters, so that text from a file cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function describe(value: unknown): string {
  if (typeof value === "string") {
    return `"${printable(value.length > QUOTED_LENGTH ? `${value.slice(0, QUOTED_LENGTH)}…` : value)}"`;
  }
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "function") return "a function";
  return isRecord(value) ? "an object" : String(value);
}

export function refuse(place: string, problem: string): never {
  throw new Error(`Cannot use the model: ${place} ${problem}.`);
}

export function refuseValue(place: string, expected: string, found: unknown): never {
  refuse(place, `must be ${expected}, but is ${found === undefined ? "absent" : describe(found)}`);
}

export function expectRecord(value: unknown, place: string): Fields {
  return isRecord(value) ? value : refuseValue(place, "an object", value);
}

export function expectList(value: unknown, place: string, length?: number): unknown[] {
  if (Array.isArray(value) && (length === undefined || value.length === length)) return value;
  refuseValue(place, length === undefined ? "a list" : `a list of ${length}`, value);
}

/** Like `map`, but a hole in the list is checked too. */
export function expectEach<T>(
  list: unknown[],
  place: string,
  check: (item: unknown, place: string) => T,
): T[] {
  return Array.from(list, (item, index) => check(item, `${place}[${index}]`));
}

export function expectInteger(value: unknown, place: string, least: number, most: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  refuseValue(place, `a whole number from ${least} to ${most}`, value);
}

export function expectFinite(value: unknown, place: string): number {
  if (typeof value === "number" && Number.isFinite(Math.fround(value))) return value;
  refuseValue(place, "a finite float32 number", value);
}

export function expectThreshold(value: unknown, place: string): number {
  return typeof value === "number" && !Number.isNaN(value) ? value : refuseValue(place, "a number", value);
}

export function expectCover(value: unknown, place: string): number | undefined {
  if (value === undefined) return undefined;
  const cover = expectFinite(value, place);
  return cover >= 0 ? cover : refuseValue(place, "zero or more", value);
}

export function expectCategories(list: unknown[], place: string): CategorySet {
  return new CategorySet(expectEach(list, place, (item, at) => expectInteger(item, at, 0, 2 ** 31 - 1)));
}

export function expectNames(value: unknown, place: string, length?: number): string[] {
  const seen = new Set<string>();
  return expectEach(expectList(value, place, length), place, (name, at) => {
    if (typeof name !== "string") refuseValue(at, "a name", name);
    if (seen.has(name)) refuse(at, `repeats the name ${describe(name)}`);
    seen.add(name);
    return name;
  });
}
