// Checks a query or a form against its schema, with errors that name the field.
import type { FastifySchemaCompiler } from "fastify";
import type { Static, TObject, TProperties, TSchema } from "typebox";
import * as Type from "typebox";
import { Check, Errors } from "typebox/schema";
import { InputError, quote } from "../../../model/input-error.ts";

type Field = TSchema & {
  type?: string;
  enum?: string[];
  default?: unknown;
  minimum?: number;
  maximum?: number;
  maxLength?: number;
  "x-repeatable"?: boolean;
};

const BOOLEANS = new Map([
  ...["true", "1", "on"].map((text) => [text, true] as const),
  ...["false", "0", "off"].map((text) => [text, false] as const),
]);

/** Text that does not spell a value of the field's type stays text, for the schema to refuse. */
function coerce({ type }: Field, text: string): unknown {
  if (type === "boolean") return BOOLEANS.get(text) ?? text;
  if (type === "integer" || type === "number") return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
  return text.replaceAll("\0", "").toWellFormed();
}

function requirementOf(field: Field, value: unknown): string {
  const [error] = Errors(field, value)[1];
  const { minimum, maximum } = field;
  if (field.enum) return `must be one of ${field.enum.join(", ")}`;
  if (field.type === "boolean") return "must be true or false";
  if (
    field.type === "integer" &&
    minimum !== undefined &&
    maximum !== undefined &&
    error?.keyword !== "multipleOf"
  )
    return `must be a whole number from ${minimum} to ${maximum}`;
  if (error?.keyword === "maxLength") return `must be at most ${field.maxLength} characters`;
  if (error?.keyword === "format" && error.params.format === "date")
    return "must be a day, written YYYY-MM-DD";
  return error?.message ?? "is not valid";
}

function parseField(name: string, field: Field, given: unknown): unknown {
  if (Array.isArray(given) && !field["x-repeatable"])
    throw new InputError(`${name} is given more than once.`);
  // Forms send their empty fields.
  if (given === undefined || given === "") {
    if (field.default !== undefined || Type.IsOptional(field)) return (field as Field).default;
    throw new InputError(`${name} is missing.`);
  }
  const value = coerce(field, String(given));
  if (Check(field, value)) return value;
  throw new InputError(`${name} is ${quote(String(given))}: it ${requirementOf(field, value)}.`);
}

/** The declared fields of a parsed query or form, as their types. Throws an `InputError` for the first wrong one. */
export function parseFields<Fields extends TProperties>(
  fields: Fields,
  given: unknown,
): Static<TObject<Fields>> {
  const values: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const value = parseField(name, field, (given as Record<string, unknown> | null)?.[name]);
    if (value !== undefined) values[name] = value;
  }
  return values as Static<TObject<Fields>>;
}

/** TypeBox reads a schema as it goes. Ajv would compile every one, which doubles the time to start. */
export const validatorCompiler: FastifySchemaCompiler<TObject> =
  ({ schema }) =>
  (given) => {
    try {
      return { value: parseFields(schema.properties, given) };
    } catch (error) {
      return { error: error as Error };
    }
  };
