// JSON for any value: it never throws, and its work is bounded.

const MAX_DEPTH = 20;
/** Depth alone is no bound: objects that share their children double at each level. */
const MAX_VALUES = 10_000;
const TRUNCATED = "[Truncated]";
const ERROR_KEYS = ["name", "message", "stack", "cause", "errors"];

interface Walk {
  ancestors: object[];
  valuesLeft: number;
}

export const isError = (value: unknown): value is Error =>
  value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";

function copyItems(items: Iterable<unknown>, walk: Walk): unknown[] {
  const copy: unknown[] = [];
  for (const item of items) {
    if (walk.valuesLeft <= 0) return [...copy, TRUNCATED];
    copy.push(copyValue(item, walk));
  }
  return copy;
}

function copyProperty(object: object, key: string, walk: Walk): unknown {
  try {
    return copyValue(object[key as keyof object], walk);
  } catch {
    return "[Unreadable]";
  }
}

function copyProperties(object: object, keys: string[], walk: Walk): object {
  const copy: Record<string, unknown> = {};
  for (const key of keys) {
    if (walk.valuesLeft <= 0) return { ...copy, "…": TRUNCATED };
    const value = copyProperty(object, key, walk);
    if (key === "__proto__") Object.defineProperty(copy, key, { value, enumerable: true });
    else copy[key] = value;
  }
  return copy;
}

function copyObject(object: object, walk: Walk): unknown {
  if (Array.isArray(object) || object instanceof Set || object instanceof Map) return copyItems(object, walk);
  const { toJSON } = object as { toJSON?: unknown };
  const replacement = typeof toJSON === "function" ? toJSON.call(object) : object;
  if (replacement !== object) return copyValue(replacement, walk);
  if (object instanceof RegExp) return String(object);
  const keys = Object.keys(object);
  const isPlain = Object.getPrototypeOf(object) === Object.prototype;
  return copyProperties(
    object,
    !isPlain && isError(object) ? [...new Set([...ERROR_KEYS, ...keys])] : keys,
    walk,
  );
}

function copyValue(value: unknown, walk: Walk): unknown {
  walk.valuesLeft--;
  if (typeof value === "bigint" || typeof value === "symbol") return value.toString();
  if (typeof value === "function") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if (walk.ancestors.includes(value)) return "[Circular]";
  if (walk.ancestors.length >= MAX_DEPTH) return TRUNCATED;
  walk.ancestors.push(value);
  try {
    return copyObject(value, walk);
  } catch {
    return "[Unreadable]";
  } finally {
    walk.ancestors.pop();
  }
}

export function safeJson(value: unknown): string {
  return JSON.stringify(copyValue(value, { ancestors: [], valuesLeft: MAX_VALUES })) ?? "null";
}
