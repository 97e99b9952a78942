// Tests and conversions of single values. None of them throws, whatever the value.
import { isDay } from "./formats.ts";

const BOOLEAN_WORDS = new Map([
  ...["true", "t", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "off", "0"].map((word) => [word, false] as const),
]);

export const isEmpty = (value: unknown): boolean => value === undefined || value === null || value === "";
export const isString = (value: unknown): boolean => typeof value === "string";
export const isBoolean = (value: unknown): boolean => typeof value === "boolean";
export const isFloat = (value: unknown): boolean => typeof value === "number" && !Number.isNaN(value);
export const isStringOrNumber = (value: unknown): boolean => isString(value) || typeof value === "number";

export function isPrimitive(value: unknown): boolean {
  return value === null || (typeof value !== "object" && typeof value !== "function");
}

/** Compares no constructors, so that objects from another realm (a frame, a test sandbox) pass. */
export function isPlainObject(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  // Some query-string parsers put an empty, constructor-less object between the value and `null`.
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isDate(value: unknown): boolean {
  if (typeof value === "string") return isDay(value);
  if (isPrimitive(value)) return false;
  try {
    return !Number.isNaN(Date.prototype.getTime.call(value));
  } catch {
    return false;
  }
}

/** NaN, which fails every bound, for a value that has no length. */
export function lengthOf(value: unknown): number {
  return typeof value === "string" || Array.isArray(value) ? value.length : Number.NaN;
}

/** `undefined` for a value that refuses, as the JSON `{"toString": 1}` does. */
export function toText(value: unknown): string | undefined {
  try {
    return String(value);
  } catch {
    return undefined;
  }
}

/** A test that compares with JavaScript's coercion, and fails where that coercion throws. */
export function coercing(compare: (value: number) => boolean): (value: unknown) => boolean {
  return (value: unknown): boolean => {
    try {
      return compare(value as number);
    } catch {
      return false;
    }
  };
}

export function toInteger(value: unknown): number {
  // Adding zero turns -0 into 0.
  return (typeof value === "number" ? Math.trunc(value) : Number.parseInt(toText(value) ?? "", 10)) + 0;
}

export function toFloat(value: unknown): number {
  return typeof value === "number" ? value : Number.parseFloat(toText(value) ?? "");
}

export function toBoolean(value: unknown): boolean | undefined {
  return typeof value === "string" ? BOOLEAN_WORDS.get(value.toLowerCase()) : value !== 0;
}
