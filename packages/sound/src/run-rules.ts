// Runs constraints over a value and whatever is nested in it, collecting the failures.
import { type Plan, planOf, type Schema } from "./plan.ts";
import { isEmpty } from "./values.ts";

type Key = string | number;

/** One failed field. */
export interface Issue {
  message: string;
  /** The keys and array indexes that lead to it. */
  path: Key[];
}

/** Where a run is, and what has failed so far. */
export interface Run {
  path: Key[];
  issues: Issue[];
}

export function joinPath(path: Key[]): string {
  return path.length === 1 ? String(path[0]) : path.join(".");
}

export function setOwn(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A class's getters count as fields. Methods do not, nor does anything on `Object.prototype`. */
function readField(source: object, key: string): unknown {
  const value = (source as Record<string, unknown>)[key];
  if (value === undefined || Object.hasOwn(source, key)) return value;
  return key in Object.prototype || typeof value === "function" ? undefined : value;
}

function fail(run: Run, plan: Plan, text: string, message: string | undefined): undefined {
  run.issues.push({
    message: message || `${plan.name || joinPath(run.path) || "value"} ${text}`,
    path: run.path.slice(),
  });
}

/** The final value, or `undefined` if it failed or is optional and empty. */
export function runPlan(plan: Plan, given: unknown, run: Run): unknown {
  let value = given;
  if (isEmpty(value)) {
    value = plan.defaultValue;
    if (value === undefined)
      return plan.required ? fail(run, plan, "is required", plan.requiredMessage) : undefined;
  }
  const issuesBefore = run.issues.length;
  for (const rule of plan.rules) {
    if (rule.convert !== undefined) value = rule.convert(value);
    if (rule.test !== undefined && !rule.test(value)) return fail(run, plan, rule.text, rule.message);
    if (rule.fields !== undefined) value = runSchema(rule.fields, value as object, run);
    else if (rule.items !== undefined) value = runItems(rule.items, value as unknown[], run);
    if (run.issues.length > issuesBefore) return undefined;
  }
  return value;
}

function runAt(key: Key, plan: Plan, given: unknown, run: Run): unknown {
  run.path.push(key);
  const value = runPlan(plan, given, run);
  run.path.pop();
  return value;
}

function runItems(plan: Plan, items: unknown[], run: Run): unknown[] {
  const passed: unknown[] = [];
  for (let index = 0; index < items.length; index++) {
    const value = runAt(index, plan, items[index], run);
    if (value !== undefined) passed.push(value);
  }
  return passed;
}

/** The final values of the fields that passed. */
export function runSchema(schema: Schema, source: object, run: Run): Record<string, unknown> {
  const passed: Record<string, unknown> = {};
  for (const key of Object.keys(schema)) {
    const value = runAt(key, planOf(schema, key), readField(source, key), run);
    if (value !== undefined) setOwn(passed, key, value);
  }
  return passed;
}
