// The list of rules, and the reason that one rule's items on one package come to.
import type { Action, Item, Rule } from "./rule.ts";
import { accidentalBreak } from "./rules/accidental-break.ts";
import { advisory } from "./rules/advisory.ts";
import { deprecatedDependency } from "./rules/deprecated-dependency.ts";
import { exposedVersion } from "./rules/exposed-version.ts";
import { falling } from "./rules/falling.ts";
import { missingMetadata } from "./rules/missing-metadata.ts";
import { oldMajor } from "./rules/old-major.ts";
import { openIssues } from "./rules/open-issues.ts";
import { outdatedDependency } from "./rules/outdated-dependency.ts";
import { packaging } from "./rules/packaging.ts";
import { unanswered } from "./rules/unanswered.ts";
import { unexpectedRelease } from "./rules/unexpected-release.ts";
import { unreleased } from "./rules/unreleased.ts";

const ALL = [
  unexpectedRelease,
  advisory,
  exposedVersion,
  packaging,
  accidentalBreak,
  deprecatedDependency,
  outdatedDependency,
  unanswered,
  unreleased,
  openIssues,
  falling,
  oldMajor,
  missingMetadata,
];

export type ReasonKind = (typeof ALL)[number]["kind"];

export const RULES: readonly Rule<ReasonKind>[] = ALL;

export const REASON_KINDS = RULES.map(({ kind }) => kind);

const byKind = <T>(pick: (rule: Rule<ReasonKind>) => T): Record<ReasonKind, T> =>
  Object.fromEntries(RULES.map((rule) => [rule.kind, pick(rule)])) as Record<ReasonKind, T>;

export const RULE_OF = byKind((rule) => rule);
export const REASON_LABELS = byKind(({ label }) => label);

export interface Reason {
  kind: ReasonKind;
  text: string;
  weight: number;
  /** Those of its heaviest item. */
  action: Action;
  source?: Action;
  /** Heaviest first. */
  items: Item[];
}

export const heaviestFirst = (a: { weight: number }, b: { weight: number }): number => b.weight - a.weight;

/** `null` without items. */
export function reasonFrom(rule: Rule<ReasonKind>, some: readonly Item[]): Reason | null {
  const items = some.toSorted(heaviestFirst);
  const [first] = items;
  if (!first) return null;
  const { action, source } = first;
  const text =
    items.length === 1
      ? first.text
      : (rule.describe?.(items) ?? `${first.text} (and ${items.length - 1} more)`);
  return { kind: rule.kind, text, weight: rule.weigh?.(items) ?? first.weight, action, source, items };
}
