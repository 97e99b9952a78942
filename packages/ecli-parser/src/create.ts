// Makes strict and lenient parsers.
import { type Ecli, MAX_LENGTH, split, test } from "./grammar.ts";

export interface Options {
  /** Allows leading fields to be left out. Default: `false`. */
  lenient?: boolean;
  /** Fills a missing country. */
  country?: string;
  /** Fills a missing court. Needs `country`. */
  court?: string;
  /** Fills a missing year: exactly 4 digits. Default: the local year at the time of each parse. */
  year?: number | string;
}

/** Gives the fields of an identifier, or `null`. It never throws. */
export type Parser = (input: unknown) => Ecli | null;

function parseStrictly(input: unknown): Ecli | null {
  return test(input) ? split(input as string) : null;
}

function countColons(text: string): number {
  let count = 0;
  for (let at = text.indexOf(":"); at !== -1; at = text.indexOf(":", at + 1)) count++;
  return count;
}

/** An unusable default becomes an empty field, which the grammar refuses. */
function asField(value: unknown): string {
  return typeof value === "string" ? value : "";
}

function lenientParser({ country, court, year }: Options): Parser {
  const upToCourt = `ECLI:${asField(country)}:`;
  const upToYear = `${upToCourt}${asField(court)}:`;
  const leadingFields = (colons: number): string => {
    if (colons === 0) return `${upToYear}${year || new Date().getFullYear()}:`;
    if (colons === 1) return upToYear;
    if (colons === 2) return upToCourt;
    return colons === 3 ? "ECLI:" : "";
  };
  return (input: unknown): Ecli | null => {
    if (typeof input !== "string" || input.length > MAX_LENGTH + 1) return null;
    const given = input.startsWith(":") ? input.slice(1) : input;
    return parseStrictly(leadingFields(countColons(given)) + given);
  };
}

function isYear(year: unknown): boolean {
  return (typeof year === "number" || typeof year === "string") && /^\d{4}$/.test(String(year));
}

/**
 * Makes a parser. The options are copied.
 * @throws RangeError if `court` is given without `country`.
 * @throws TypeError if `year` is not exactly 4 digits.
 */
export function create(options?: Options | null): Parser {
  const { lenient, country, court, year } = options ?? {};
  if (court && !country) throw new RangeError('The "court" option needs the "country" option.');
  if (year && !isYear(year)) throw new TypeError('The "year" option must be exactly 4 digits.');
  return lenient ? lenientParser({ country, court, year }) : parseStrictly;
}
