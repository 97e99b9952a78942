// Joins fields into an identifier.
import { faultOf } from "./explain.ts";
import { FIELDS } from "./grammar.ts";

/** What `format` needs. A parser's result will do. */
export interface Fields {
  country: string;
  court: string;
  /** A number is padded to 4 digits. */
  year: number | string;
  id: string;
}

/**
 * The identifier with these fields, in upper case.
 * @throws TypeError naming the first field that is missing or malformed.
 */
export function format(fields: Fields): string {
  const { country, court, year, id }: Partial<Fields> = fields ?? {};
  const digits = typeof year === "number" ? String(year).padStart(4, "0") : year;
  const values = ["ECLI", country, court, digits, id];
  for (const [index, field] of FIELDS.entries()) {
    const fault = faultOf(field, values[index]);
    if (fault) throw new TypeError(fault);
  }
  return values.join(":").toUpperCase();
}
