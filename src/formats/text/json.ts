// Parses JSON, and says on which line it is broken and how.
import { type JSONPath, printParseErrorCode, visit } from "jsonc-parser";
import { InputError, quote } from "../../model/input-error.ts";

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A parsed value as it reads in a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return "a list";
  return isObject(value) ? "an object" : String(value);
}

const FIXES: Readonly<Record<string, string>> = {
  CommaExpected: "Add the comma that is missing before it.",
  ColonExpected: "Add a colon after the key.",
  PropertyNameExpected: "Remove the comma before it, or add a key in double quotes.",
  ValueExpected: "Add the value that is missing, or remove the comma before it.",
  InvalidCommentToken: "Remove the comment: JSON has none.",
  InvalidSymbol: "Put keys and text in straight double quotes.",
  UnexpectedEndOfString: "Close the quotes on the same line.",
  InvalidEscapeCharacter: "Write a backslash as \\\\.",
  InvalidCharacter: "Remove the tab or control character from the text.",
  EndOfFileExpected: "Remove what follows the closing bracket.",
};

const FIXES_BY_TEXT: readonly [found: RegExp, fix: string][] = [
  [/^(?:<{7}|={7}|>{7})/, "Resolve the merge conflict."],
  [/^(?:NaN|Infinity|None|undefined)\b/, "Write null for a missing value."],
];

function describeFault(code: string, found: string): string {
  if (found === "") return "the JSON ends too early. Close its brackets, or copy it again in full.";
  const fix = FIXES_BY_TEXT.find(([pattern]) => pattern.test(found))?.[1] ?? FIXES[code] ?? "Correct it.";
  return `the JSON is broken at ${quote(found)}. ${fix}`;
}

function syntaxFault(text: string, firstLine: number): InputError {
  const onError = (code: number, offset: number, _length: number, line: number): never => {
    const found = text.slice(offset, offset + 100).split("\n", 1)[0] ?? "";
    throw new InputError(`Line ${firstLine + line}: ${describeFault(printParseErrorCode(code), found)}`);
  };
  try {
    visit(text.trimEnd(), { onError }, { disallowComments: true });
  } catch (error) {
    if (error instanceof InputError) return error;
    // Anything else is nesting deeper than the locating parser's stack.
  }
  return new InputError(`Line ${firstLine}: the JSON that starts here is broken. Check its brackets.`);
}

/** `firstLine` is the line of the file on which `text` starts. */
export function parseJson(text: string, firstLine = 1): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxFault(text, firstLine);
  }
}

/** The object that `text` holds, or null if it is broken or holds something else. */
export function tryParseObject(text: string): JsonObject | null {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : null;
  } catch {
    return null;
  }
}

/** The line of the key at `path` in valid JSON. */
export function lineOfKey(text: string, path: readonly string[]): number {
  let found = 1;
  const onObjectProperty = (
    key: string,
    _offset: number,
    _length: number,
    line: number,
    _column: number,
    parents: () => JSONPath,
  ): void => {
    if (key === path.at(-1) && String([...parents(), key]) === String(path)) found = line + 1;
  };
  try {
    visit(text, { onObjectProperty });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return found;
}
