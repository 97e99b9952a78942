// The lines of a comparison, as written in its address.
import { InputError } from "../input-error.ts";
import { type PackageName, parsePackageName } from "../package/names.ts";

export const MAX_LINES = 10;
const MAX_NAMES_IN_A_LINE = 5;

/** `a+b` is one line that sums two names. */
export interface Line {
  label: string;
  names: PackageName[];
}

/** A `+` in an address arrives as a space, so a space sums too. */
export function parseLines(text: string): Line[] {
  const written = text.split(",").map((line) => line.split(/[\s+]+/).filter(Boolean));
  const lines = new Map<string, Line>();
  for (const parts of written.filter((line) => line.length > 0)) {
    const names = [...new Set(parts.map((part) => parsePackageName(part.replace(/^pkg:/, ""))))];
    const label = names.join("+");
    if (names.length > MAX_NAMES_IN_A_LINE)
      throw new InputError(`One line can sum at most ${MAX_NAMES_IN_A_LINE} packages.`);
    lines.set(label, { label, names });
    if (lines.size > MAX_LINES)
      throw new InputError(`A comparison takes at most ${MAX_LINES} lines, and ${label} is the eleventh.`);
  }
  return [...lines.values()];
}
