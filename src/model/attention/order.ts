// Sorting and filtering an account's packages.
import { highestFirst, monthOf } from "../search/summary.ts";
import { isUrgent, type JudgedPackage } from "./judge.ts";
import type { ReasonKind } from "./reasons.ts";

export const ACCOUNT_SORTS = ["attention", "downloads", "growth", "published", "name"] as const;
export type AccountSort = (typeof ACCOUNT_SORTS)[number];

export interface AccountOrder {
  sort?: AccountSort;
  /** Text in the name or the description. */
  filter?: string;
  reason?: ReasonKind;
}

const scoreOf = ({ attention }: JudgedPackage): number => attention?.score || (attention?.setAside ? -1 : 0);

const urgencyOf = ({ attention }: JudgedPackage): number =>
  Number(attention?.reasons.some(isUrgent) ?? false);

const hasKind = ({ attention }: JudgedPackage, wanted: ReasonKind): boolean =>
  attention !== null && [...attention.reasons, ...attention.context].some(({ kind }) => kind === wanted);

const COMPARATORS: Record<AccountSort, (a: JudgedPackage, b: JudgedPackage) => number> = {
  attention: (a, b) => urgencyOf(b) - urgencyOf(a) || scoreOf(b) - scoreOf(a) || highestFirst(monthOf)(a, b),
  downloads: highestFirst<JudgedPackage>(monthOf),
  growth: highestFirst(({ growth }) => growth),
  published: highestFirst(({ published }) => published),
  name: highestFirst(() => null),
};

export function arrange(
  packages: readonly JudgedPackage[],
  { sort = "attention", filter, reason }: AccountOrder,
): JudgedPackage[] {
  const text = filter?.trim().toLowerCase();
  return packages
    .filter(({ name, description }) => !text || `${name} ${description ?? ""}`.toLowerCase().includes(text))
    .filter((each) => !reason || hasKind(each, reason))
    .sort(COMPARATORS[sort]);
}

/** Those with a reason, most pressing first. */
export const needingAttention = (packages: readonly JudgedPackage[]): JudgedPackage[] =>
  packages.filter((each) => scoreOf(each) > 0).sort(COMPARATORS.attention);
