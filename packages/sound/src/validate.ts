// Validates an input against a schema.
import { requireArgument } from "./arguments.ts";
import type { Infer } from "./infer.ts";
import type { Schema } from "./plan.ts";
import { readInput } from "./read-input.ts";
import { joinPath, type Run, runSchema, setOwn } from "./run-rules.ts";

/** Testing `ok` tells whether `val` is whole, or holds only the fields that passed. */
export type Result<Fields extends Schema, Input = unknown> = {
  /** The input itself, unchanged. */
  arg: Input;
  /** One message for each failed key. A nested field's key is its path, such as `tags.0`. */
  err: Record<string, string>;
} & ({ ok: true; val: Infer<Fields> } | { ok: false; val: Partial<Infer<Fields>> });

/** Validates and converts an object, a `FormData` or a `URLSearchParams`. Anything else counts as `{}`. */
export function validate<Fields extends Schema, Input = unknown>(
  input: Input,
  schema: Fields,
): Result<Fields, Input> {
  requireArgument(
    typeof schema === "object" && schema !== null,
    "validate",
    "a schema as its second argument",
  );
  const run: Run = { path: [], issues: [] };
  const val = runSchema(schema, readInput(input, schema), run);
  const err: Record<string, string> = {};
  for (const { path, message } of run.issues) setOwn(err, joinPath(path), message);
  return { ok: run.issues.length === 0, arg: input, val, err } as Result<Fields, Input>;
}
