// Level numbers and their names.

/** A number, or a key of `Logger.Levels` in any letter case. */
export type Level = number | string;

export const Levels: Record<"TRACE" | "DEBUG" | "INFO" | "WARNING" | "ERROR", number> &
  Record<string, number> = {
  TRACE: 0,
  DEBUG: 1,
  INFO: 2,
  WARNING: 3,
  ERROR: 4,
};

/** The level of `log`, which passes every enabled transport. */
export const LOG = -1;

export function levelNumber(level: Level): number {
  if (typeof level === "number" && !Number.isNaN(level)) return level;
  if (typeof level !== "string")
    throw new TypeError(`"level" must be a number or a name, not ${String(level)}.`);
  const wanted = level.toUpperCase();
  for (const [name, number] of Object.entries(Levels)) {
    if (name.toUpperCase() === wanted) return number;
  }
  throw new RangeError(`Unknown level "${level}". Choose from ${Object.keys(Levels).join(", ")}.`);
}

export function levelName(level: number): string {
  if (level === LOG) return "Log";
  for (const name in Levels) {
    if (Levels[name] === level) return name.charAt(0).toUpperCase() + name.slice(1).toLowerCase();
  }
  return String(level);
}
