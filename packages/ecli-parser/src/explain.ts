// Says why a text is not an identifier.
import { FIELDS, type Field, PATTERNS } from "./grammar.ts";

/** The first fault in a would-be identifier. */
export interface Problem {
  /** `null` when no one field is at fault: the input is not a string, or goes on after the id. */
  field: Field | null;
  /** One sentence. It never quotes the input. */
  message: string;
  /** `input.slice(start, end)` is the faulty part; it is empty for a missing field. */
  start: number;
  end: number;
}

const REQUIREMENTS: Record<Field, string> = {
  prefix: '"ECLI"',
  country: "2 ASCII letters",
  court: "1 to 7 ASCII letters or digits, starting with a letter",
  year: "exactly 4 digits",
  id: "1 to 25 ASCII letters, digits or dots",
};

/** What is wrong with one field's value, or `null`. */
export function faultOf(field: Field, value: unknown): string | null {
  if (value === "" || value === undefined || value === null) return `The ${field} is missing.`;
  if (typeof value !== "string") return `The ${field} must be a string.`;
  if (new RegExp(`^${PATTERNS[field]}$`).test(value)) return null;
  const hint = /\s/.test(value) ? ", with no whitespace" : "";
  return `The ${field} must be ${REQUIREMENTS[field]}${hint}.`;
}

/** The first thing that keeps the input from being an identifier, or `null` if it is one. */
export function explain(input: unknown): Problem | null {
  if (typeof input !== "string") {
    return { field: null, message: "An identifier must be a string.", start: 0, end: 0 };
  }
  let end = -1;
  for (const field of FIELDS) {
    const start = Math.min(end + 1, input.length);
    const colon = input.indexOf(":", start);
    end = colon === -1 ? input.length : colon;
    const message = faultOf(field, input.slice(start, end));
    if (message) return { field, message, start, end };
  }
  if (end === input.length) return null;
  return { field: null, message: "Nothing may follow the id.", start: end, end: input.length };
}
