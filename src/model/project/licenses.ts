// Holds a package's licence against the ones that a project allows.
import parse from "spdx-expression-parse";
import satisfies from "spdx-satisfies";

const LONGEST_EXPRESSION = 1000;

function parsed(expression: string): parse.Info | null {
  try {
    return expression.length <= LONGEST_EXPRESSION ? parse(expression) : null;
  } catch {
    return null;
  }
}

const written = ({ license, plus, exception }: parse.LicenseInfo): string =>
  license + (plus ? "+" : "") + (exception ? ` WITH ${exception}` : "");

const leavesOf = (info: parse.Info): string[] =>
  "license" in info ? [written(info)] : [...leavesOf(info.left), ...leavesOf(info.right)];

/** The licences that an SPDX expression names, or `null` if it is not one. */
export function licensesIn(expression: string): string[] | null {
  const info = parsed(expression);
  return info && leavesOf(info);
}

/** Either side of an OR is enough, and an AND needs both. What is not SPDX is never allowed. */
export function isAllowed(expression: string, allowed: readonly string[]): boolean {
  // The library would expand the whole expression, which is exponential.
  const holds = (info: parse.Info): boolean => {
    if ("license" in info) return satisfies(written(info), [...allowed]);
    return info.conjunction === "or"
      ? holds(info.left) || holds(info.right)
      : holds(info.left) && holds(info.right);
  };
  const info = parsed(expression);
  return info !== null && holds(info);
}
