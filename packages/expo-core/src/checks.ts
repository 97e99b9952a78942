// Checks of what users pass in, with errors that name it.

/** Timers fire at once for any longer delay. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export function checkOptionNames(options: object, known: string[]): void {
  if (typeof options !== "object" || options === null) throw new TypeError('"options" must be an object.');
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown) throw new TypeError(`Unknown option "${unknown}". Choose from ${known.join(", ")}.`);
}

export function checkTimeLimit(name: string, limit: number): number {
  if (limit === Infinity || (typeof limit === "number" && limit > 0 && limit <= MAX_DELAY_MS)) return limit;
  throw new RangeError(`"${name}" must be milliseconds above 0 and up to ${MAX_DELAY_MS}, or Infinity.`);
}

export function checkName(what: string, name: unknown): string {
  if (typeof name === "string" && name !== "") return name;
  throw new TypeError(`${what} must be a non-empty string.`);
}

export function checkList<Item>(what: string, list: readonly Item[]): readonly Item[] {
  if (Array.isArray(list)) return list;
  throw new TypeError(`${what} must be an array.`);
}
