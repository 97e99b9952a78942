// Turns the values of a call into text, as `console` does.
import { builtin } from "./builtin.ts";
import { isError, safeJson } from "./safe-json.ts";

const PLACEHOLDER = /%[sdifoOjc%]/g;
const nodeInspect = builtin("node:util")?.inspect;

export const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

function errorText(error: Error): string {
  const chain = new Set<unknown>([error]);
  for (const link of chain) {
    if (isError(link) && link.cause !== undefined && chain.size < 20) chain.add(link.cause);
  }
  const describe = (link: unknown): string => {
    if (!isError(link)) return valueText(link);
    // Firefox and Safari leave the message out of the stack.
    return link.stack?.includes(link.message) ? link.stack : `${link}\n${link.stack ?? ""}`;
  };
  return [...chain].map(describe).join("\nCaused by: ");
}

function inspect(value: unknown): string {
  try {
    if (nodeInspect) return nodeInspect(value, { depth: 4, breakLength: Infinity, compact: true });
    if (isError(value)) return errorText(value);
    return isObject(value) || typeof value === "string" ? safeJson(value) : String(value);
  } catch {
    return safeJson(value);
  }
}

const valueText = (value: unknown): string => (typeof value === "string" ? value : inspect(value));

/** An object's own `toString` is used, as `console` does for `%s`. */
function stringText(value: unknown): string {
  const isCustom =
    isObject(value) &&
    !Array.isArray(value) &&
    !isError(value) &&
    value.toString !== Object.prototype.toString;
  return isCustom ? String(value) : valueText(value);
}

function fill(placeholder: string, value: unknown): string {
  try {
    switch (placeholder) {
      case "%s":
        return stringText(value);
      case "%d":
        return typeof value === "bigint" ? inspect(value) : String(Number(value));
      case "%i":
        return String(Number.parseInt(String(value), 10));
      case "%f":
        return String(Number.parseFloat(String(value)));
      case "%j":
        return safeJson(value);
      case "%c":
        return "";
    }
  } catch {
    // A value that cannot be converted is shown as it is.
  }
  return inspect(value);
}

/** Applies the first value's placeholders, and returns it with the values that were not used. */
export function applyPlaceholders(message: unknown[]): unknown[] {
  const [first] = message;
  if (message.length < 2 || typeof first !== "string" || !first.includes("%")) return message;
  let next = 1;
  const filled = first.replace(PLACEHOLDER, (placeholder) => {
    if (placeholder === "%%") return "%";
    return next < message.length ? fill(placeholder, message[next++]) : placeholder;
  });
  return [filled, ...message.slice(next)];
}

export const joinValues = (values: unknown[]): string => values.map(valueText).join(" ");
