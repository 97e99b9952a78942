// What a rule is. Each file in `rules/` holds one, and docs/attention.md lists their weights and thresholds.
import type { Day } from "../day.ts";
import type { Severity } from "../package/advisory.ts";
import type { Facts, Signal } from "./evidence.ts";

export interface Action {
  label: string;
  url: string;
}

/** One thing to do. Items with the same `id`, on any packages, are cleared by it together. */
export interface TaskRef {
  id: string;
  title: string;
  /** The part of the package's downloads that it concerns, if not all. */
  share?: number;
  /** For a bump: the version to go to. */
  to?: string;
  /** Whether the title names no package of the maintainer's, so that it must say how many it concerns. */
  shared?: "clears" | "affects";
}

/** One fact that needs the maintainer. Snoozes, changes and alerts are about items. */
export interface Item {
  /** The same from day to day, and distinct within a rule and a package. */
  id: string;
  text: string;
  /** What it would weigh alone. */
  weight: number;
  action: Action;
  /** Where it is described, when that is not the action. */
  source?: Action;
  task?: TaskRef;
  severity?: Severity;
  /** Other ids that its sources may give it. */
  aliases?: string[];
  /** It lies below the direct dependencies. */
  indirect?: boolean;
  /** When it began, where that is known. */
  since?: string;
  /** The day on which it stops counting without anything having been done. */
  lapses?: Day;
}

export interface Rule<Kind extends string = string, Own extends Item = Item> {
  kind: Kind;
  label: string;
  /** An `urgent` rule outranks the rest, and holds for packages that are set aside. `context` never scores. */
  role?: "urgent" | "context";
  /** Its items belong to the repository, and pass between a monorepo's packages. */
  perRepository?: boolean;
  /** Nothing when its evidence was never read. */
  read(facts: Facts): Signal<Own[]> | undefined;
  /** Of several items, heaviest first. By default, the first one's weight. */
  weigh?(items: readonly Own[]): number;
  /** Likewise, for two or more. By default, the first one's text and the number of others. */
  describe?(items: readonly Own[]): string;
}

export const defineRule = <const Kind extends string, Own extends Item = Item>(
  rule: Rule<Kind, NoInfer<Own>>,
): Rule<Kind, Own> => rule;

export const NOTHING: Signal<never[]> = { value: [], coverage: "complete" };

export const itemsFrom = <T, Own>(
  signal: Signal<T> | undefined,
  toItems: (value: T) => Own[],
): Signal<Own[]> | undefined => signal && { value: toItems(signal.value), coverage: signal.coverage };

export const sumUpTo =
  (most: number) =>
  (items: readonly Item[]): number =>
    Math.min(
      items.reduce((sum, { weight }) => sum + weight, 0),
      most,
    );

export const percent = (ratio: number): string => `${Math.round(Math.abs(ratio) * 100)}%`;

export const itemIds = ({ id, aliases = [] }: Pick<Item, "id" | "aliases">): string[] => [id, ...aliases];
