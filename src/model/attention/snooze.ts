// Which items a snooze covers.
import type { Day } from "../day.ts";
import { type Severity, severityRank } from "../package/advisory.ts";
import { type Item, itemIds } from "./rule.ts";

export interface SnoozedItem {
  id: string;
  /** The first day on which it counts again. */
  until: Day;
  /** An advisory that is later rated worse than this wakes. */
  severity?: Severity;
}

export interface Snooze {
  name: string;
  kind: string;
  /** The last of its items' days. */
  until: Day;
  /**
   * `null` for one that store format 1 kept, or that was given before the package was read. It covers the whole
   * kind until the next refresh pins it to the items that stood before.
   */
  items: SnoozedItem[] | null;
}

const isWorse = ({ severity: now }: Item, { severity: then }: SnoozedItem): boolean =>
  now !== undefined && then !== undefined && severityRank(now) > severityRank(then);

export const covers = ({ items, until }: Snooze, item: Item, today: Day): boolean =>
  items?.some((each) => today < each.until && itemIds(item).includes(each.id) && !isWorse(item, each)) ??
  today < until;

export const toSnoozed = ({ id, severity }: Item, until: Day): SnoozedItem => ({ id, until, severity });
