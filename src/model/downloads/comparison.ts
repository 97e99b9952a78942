// The lines of a comparison, as written in its address.
import { InputError } from "../input-error.ts";
import { type PackageName, parseSpec } from "../package/names.ts";

export const MAX_LINES = 10;
const MAX_NAMES_IN_A_LINE = 5;

/** `a+b` is one line that sums two names. */
export interface Line {
  label: string;
  names: PackageName[];
  /** The version, tag or range of a single name. It chooses the facts: downloads are those of every version. */
  wanted?: string;
}

/** A `+` in an address arrives as a space, so a space sums too. */
export function parseLines(text: string): Line[] {
  const written = text.split(",").map((line) => line.split(/[\s+]+/).filter(Boolean));
  const lines = new Map<string, Line>();
  for (const parts of written.filter((line) => line.length > 0)) {
    const specs = parts.map((part) => parseSpec(part.replace(/^pkg:/, "")));
    const names = [...new Set(specs.map(({ name }) => name))];
    const wanted = specs.find((spec) => spec.wanted)?.wanted;
    if (wanted && specs.length > 1)
      throw new InputError("A line that sums packages takes no version. Put a comma between lines.");
    const label = names.join("+") + (wanted ? `@${wanted}` : "");
    if (names.length > MAX_NAMES_IN_A_LINE)
      throw new InputError(`One line can sum at most ${MAX_NAMES_IN_A_LINE} packages.`);
    lines.set(label, { label, names, ...(wanted && { wanted }) });
    if (lines.size > MAX_LINES)
      throw new InputError(`A comparison takes at most ${MAX_LINES} lines, and ${label} is the eleventh.`);
  }
  return [...lines.values()];
}
