// The form of an identifier, field by field and as a whole.

/** The five fields of an identifier. */
export type Field = "prefix" | "country" | "court" | "year" | "id";

/** An identifier, split into its fields. Strings are upper case. */
export interface Ecli {
  country: string;
  court: string;
  year: number;
  id: string;
  /** The whole identifier. */
  text: string;
  version: "1.0";
}

export const FIELDS: readonly Field[] = ["prefix", "country", "court", "year", "id"];
export const MAX_LENGTH = 46;

// Both cases are spelled out: under the `iu` flags, `ſ` and the Kelvin sign would pass for letters.
export const PATTERNS: Record<Field, string> = {
  prefix: "[Ee][Cc][Ll][Ii]",
  country: "[A-Za-z]{2}",
  court: "[A-Za-z][A-Za-z0-9]{0,6}",
  year: "[0-9]{4}",
  id: "[A-Za-z0-9.]{1,25}",
};

const IDENTIFIER = new RegExp(`^${FIELDS.map((field) => PATTERNS[field]).join(":")}$`);
const COUNTRY_START = "ECLI:".length;
const COURT_START = "ECLI:NL:".length;

/** Whether the input is a whole identifier, in any letter case. */
export function test(input: unknown): boolean {
  return typeof input === "string" && IDENTIFIER.test(input);
}

/** The identifier in upper case, or `null` if the input is not one. */
export function normalize(input: unknown): string | null {
  return typeof input === "string" && IDENTIFIER.test(input) ? input.toUpperCase() : null;
}

/** Splits an identifier that is known to be valid. */
export function split(identifier: string): Ecli {
  const text = identifier.toUpperCase();
  const courtEnd = text.indexOf(":", COURT_START);
  const yearEnd = courtEnd + ":2020".length;
  return {
    country: text.slice(COUNTRY_START, COURT_START - 1),
    court: text.slice(COURT_START, courtEnd),
    year: Number(text.slice(courtEnd + 1, yearEnd)),
    id: text.slice(yearEnd + 1),
    text,
    version: "1.0",
  };
}
