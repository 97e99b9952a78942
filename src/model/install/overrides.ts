// A project's `overrides`: rules that replace a range, everywhere or only below a given package.
import intersects from "semver/ranges/intersects.js";
import { fieldsOf } from "../loose.ts";
import { parseDependency } from "../package/dependency.ts";
import { splitSpec } from "../package/names.ts";
import { isRange } from "../package/versions.ts";
import type { Need } from "./installable.ts";

const DEEPEST = 16;

/** A rule is also the scope of those nested in it. The root has no name. */
export interface OverrideRule {
  name: string | null;
  /** The ranges that it applies to. */
  range: string;
  replacement: string | null;
  parent: OverrideRule | null;
  children: OverrideRule[];
}

/** `$name` stands for the project's own range for that name. */
export function readOverrides(overrides: unknown, own: readonly Need[]): OverrideRule {
  function ruleOf(
    key: string | null,
    value: unknown,
    parent: OverrideRule | null,
    depth: number,
  ): OverrideRule {
    const [name, range] = key === null ? [null, null] : splitSpec(key);
    const { ".": self = range, ...nested } = typeof value === "string" ? { ".": value } : fieldsOf(value);
    const given = typeof self === "string" && self !== "" && self !== "*" ? self : null;
    const replacement = given?.startsWith("$")
      ? (own.find((need) => need.name === given.slice(1))?.spec ?? null)
      : given;
    const rule: OverrideRule = { name, range: range || "*", replacement, parent, children: [] };
    if (depth < DEEPEST)
      rule.children = Object.entries(nested).map((entry) => ruleOf(...entry, rule, depth + 1));
    return rule;
  }
  return ruleOf(null, overrides, null, 0);
}

function applies(rule: OverrideRule, { name, spec }: Need): boolean {
  if (rule.name !== name) return false;
  const { range } = parseDependency(name, spec);
  return (
    rule.range === "*" ||
    range === null ||
    !isRange(range) ||
    (isRange(rule.range) && intersects(range, rule.range, true))
  );
}

/** The innermost rule for a need of a package in `scope`. */
export function ruleFor(scope: OverrideRule | null, need: Need): OverrideRule | null {
  for (let rule = scope; rule; rule = rule.parent) {
    const match = [...rule.children, rule].find((each) => applies(each, need));
    if (match) return match;
  }
  return null;
}

export const isInside = (rule: OverrideRule | null, outer: OverrideRule | null): boolean =>
  rule !== null && (rule.parent === outer || isInside(rule.parent, outer));
