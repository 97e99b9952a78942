// Checks a route's query or form against its schema, with errors that name the field.
import type { FastifySchemaCompiler } from "fastify";
import type { TObject } from "typebox";
import { InputError, quote } from "../../../model/input-error.ts";

/** Queries and forms are flat, so these are all the keywords that their schemas use. */
interface Field {
  type?: string;
  enum?: string[];
  default?: unknown;
  minimum?: number;
  maximum?: number;
  maxLength?: number;
}

const BOOLEANS = new Map([
  ...["true", "1", "on"].map((text) => [text, true] as const),
  ...["false", "0", "off"].map((text) => [text, false] as const),
]);

function readField(name: string, field: Field, text: string): unknown {
  const refuse = (expected: string): never => {
    throw new InputError(`${name} is ${quote(text)}: it must be ${expected}.`);
  };
  if (field.enum) return field.enum.includes(text) ? text : refuse(`one of ${field.enum.join(", ")}`);
  if (field.type === "boolean") return BOOLEANS.get(text) ?? refuse("true or false");
  if (field.type === "integer") {
    const { minimum = 0, maximum = Number.MAX_SAFE_INTEGER } = field;
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    return value >= minimum && value <= maximum
      ? value
      : refuse(`a whole number from ${minimum} to ${maximum}`);
  }
  if (text.length > (field.maxLength ?? Number.POSITIVE_INFINITY))
    return refuse(`at most ${field.maxLength} characters`);
  return text.replaceAll("\0", "").toWellFormed();
}

function readFields(
  { properties, required }: TObject,
  given: Record<string, unknown>,
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(properties as Record<string, Field>)) {
    const value = given[name];
    if (Array.isArray(value)) throw new InputError(`${name} is given more than once.`);
    // Forms send their empty fields.
    const read = value === undefined || value === "" ? field.default : readField(name, field, String(value));
    if (read !== undefined) values[name] = read;
    else if ((required as string[] | undefined)?.includes(name)) throw new InputError(`${name} is missing.`);
  }
  return values;
}

/** Takes the place of Ajv, whose compiling of every schema would double the time to start. */
export const validatorCompiler: FastifySchemaCompiler<TObject> =
  ({ schema }) =>
  (given) => {
    try {
      return { value: readFields(schema, given ?? {}) };
    } catch (error) {
      return { error: error as Error };
    }
  };
