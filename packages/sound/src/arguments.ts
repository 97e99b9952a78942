// Checks and prepares what a schema's author passes to a rule. A mistake throws while the schema is built.
import { type Field, type Plan, planOf, type Schema } from "./plan.ts";
import { isPlainObject } from "./values.ts";

export function requireArgument(valid: boolean, rule: string, expected: string): void {
  if (!valid) throw new TypeError(`${rule} needs ${expected}.`);
}

export function requireSchema(schema: Schema, rule: string): void {
  requireArgument(isPlainObject(schema), rule, "an object that maps keys to constraints");
  for (const key of Object.keys(schema)) planOf(schema, key);
}

export function planOfItems(items: Field): Plan {
  requireArgument(items.plan !== undefined, "isArray", "a constraint made by sound()");
  return items.plan;
}

/** Gives a pattern that starts at the beginning each time, and leaves the caller's `lastIndex` alone. */
export function rewinding<Pattern extends RegExp | string>(pattern: Pattern): () => Pattern | RegExp {
  if (typeof pattern === "string" || !(pattern.global || pattern.sticky)) return () => pattern;
  const copy = new RegExp(pattern);
  return () => {
    copy.lastIndex = 0;
    return copy;
  };
}

/** A promise is truthy, so an async test would otherwise pass everything. */
export function synchronous<Value, Result>(
  callback: (value: Value) => Result,
  rule: string,
): (value: Value) => Result {
  requireArgument(typeof callback === "function", rule, "a function");
  return (value: Value): Result => {
    const result = callback(value);
    const isPromise = typeof (result as PromiseLike<unknown> | undefined)?.then === "function";
    requireArgument(!isPromise, rule, "a synchronous function, but this one returned a promise");
    return result;
  };
}
