// Lookalikes: a name one slip from a package with a thousand times its downloads was probably typed by mistake.
import { type PackageName, scopeOf } from "../package/names.ts";
import { formatCompact } from "../text/format.ts";
import { isWithinSlips, slipsOf } from "./typos.ts";

const TIMES_THE_DOWNLOADS = 1000;
const NAME_CHARACTERS = [..."abcdefghijklmnopqrstuvwxyz0123456789-._"];
/** Nearly every name shorter than this is one letter from a popular one, so only a swap counts for it. */
const SHORTEST = 4;
const LONGEST = 40;

/** A name without a count may be newer than the counts, so it is given this many downloads a month. */
export const UNLISTED_MONTH = 1000;

/** The package that was probably meant. */
export interface Lookalike {
  name: PackageName;
  /** Its downloads in a month. */
  month: number;
}

/** How many downloads a month another package needs, for this one to be its lookalike. */
export const downloadsToOutshine = (month: number): number => Math.max(month, 1) * TIMES_THE_DOWNLOADS;

/** Only a scope's owner can publish in it, so the part of a scoped name that can mislead is the scope. */
function splitAtTypedPart(name: string): [before: string, part: string, after: string] {
  const scope = scopeOf(name);
  return scope === null ? ["", name, ""] : ["@", scope, name.slice(scope.length + 1)];
}

const sorted = (text: string): string => [...text].sort().join("");

export function isOneSlipFrom(name: string, meant: string): boolean {
  if (name === meant) return false;
  const [, typed, after] = splitAtTypedPart(name.toLowerCase());
  const [, wanted, wantedAfter] = splitAtTypedPart(meant.toLowerCase());
  if (after !== wantedAfter || typed.length > LONGEST || !isWithinSlips(typed, wanted, 1)) return false;
  return wanted.length >= SHORTEST || (wanted.length === SHORTEST - 1 && sorted(typed) === sorted(wanted));
}

/** The names to look up for one that may be a slip. `isOneSlipFrom` has the last word. */
export function namesNear(name: string): string[] {
  const [before, part, after] = splitAtTypedPart(name.toLowerCase());
  return part.length > LONGEST
    ? []
    : [part, ...slipsOf(part, NAME_CHARACTERS)].map((each) => before + each + after);
}

/** The most downloaded of `others` that a package with `month` downloads is a lookalike of. */
export function lookalikeAmong(name: string, month: number, others: readonly Lookalike[]): Lookalike | null {
  const least = downloadsToOutshine(month);
  return others.reduce<Lookalike | null>(
    (best, other) =>
      other.month >= least && other.month > (best?.month ?? 0) && isOneSlipFrom(name, other.name)
        ? other
        : best,
    null,
  );
}

/** Follows "Did you mean x?". */
export const lookalikeReason = ({ month }: Lookalike): string =>
  `It is one slip of the fingers away, and has ${formatCompact(month)} downloads a month: at least a thousand times as many.`;
