// What changed for an account between two snapshots, item by item.
import type { PackageName } from "../package/names.ts";
import { formatCompact, formatGrowth } from "../text/format.ts";
import { listInWords } from "../text/text.ts";
import { attentionScore, isUrgent } from "./judge.ts";
import { REASON_KINDS, type ReasonKind, RULE_OF } from "./reasons.ts";
import { itemIds } from "./rule.ts";
import type { AccountState, ItemState, PackageState } from "./snapshot.ts";

/** In the order shown. */
export const CHANGE_TYPES = ["new", "unchecked", "set-aside", "cleared", "milestone", "mover"] as const;

export interface Change {
  type: (typeof CHANGE_TYPES)[number];
  name: PackageName;
  text: string;
  /** For `new` and `cleared`: the item's kind and id. */
  kind: ReasonKind | null;
  item: string | null;
}

export const CHANGE_LABELS: Record<Change["type"], string> = {
  new: "New",
  unchecked: "Unchecked",
  "set-aside": "Set aside",
  cleared: "Cleared",
  milestone: "Milestone",
  mover: "Mover",
};

const LOWEST_MILESTONE = 1000;
const MOVERS = { most: 3, byDownloads: 50, byShare: 0.1 };

const SET_ASIDE: Partial<Record<PackageState["standing"], string>> = {
  deprecated: "It was deprecated",
  archived: "Its repository was archived",
  placeholder: "The registry replaced it with a placeholder",
  unpublished: "It was unpublished",
  missing: "It is no longer in the registry",
};

type Pair = readonly [before: PackageState | undefined, now: PackageState];
type Placed = ItemState & { of: PackageState };

const about = (type: Change["type"], name: PackageName, text: string): Change => ({
  type,
  name,
  text,
  kind: null,
  item: null,
});

/** A monorepo's issues move to whichever of its packages is the most downloaded, which is no change. */
const keysOf = (item: Placed): string[] =>
  itemIds(item).map((id) => `${RULE_OF[item.kind].perRepository ? "" : item.of.name} ${item.kind} ${id}`);

const placedIn = ({ packages }: AccountState): Placed[] =>
  packages.flatMap((of) => of.items.map((item) => ({ ...item, of })));

function lackedBy(other: readonly Placed[], items: readonly Placed[]): Placed[] {
  const keys = new Set(other.flatMap(keysOf));
  return items.filter((item) => !keysOf(item).some((key) => keys.has(key)));
}

function worstFirst(type: "new" | "cleared", items: readonly Placed[]): Change[] {
  const rank = (item: Placed): number => attentionScore(item.of.month, [item]);
  return items
    .toSorted((a, b) => Number(isUrgent(b)) - Number(isUrgent(a)) || b.weight - a.weight || rank(b) - rank(a))
    .map(({ of, text, kind, id }) => ({ type, name: of.name, text, kind, item: id }));
}

function itemChanges(before: AccountState, now: AccountState): Record<"added" | "cleared", Change[]> {
  const byName = ({ packages }: AccountState): Map<string, PackageState> =>
    new Map(packages.map((state) => [state.name, state]));
  const [earlier, later] = [byName(before), byName(now)];
  // A signal that is read for the first time shows old facts. An advisory that an outage hid is news even so.
  const isNews = ({ of, kind, indirect }: Placed): boolean => {
    const then = earlier.get(of.name);
    if (!then) return true;
    if (kind !== "advisory") return then.coverage[kind] !== undefined;
    return then.standing === "judged" && !(indirect && before.day === null);
  };
  const isCleared = ({ of, kind, lapses }: Placed): boolean =>
    (later.get(of.name)?.coverage[kind] ?? "stale") !== "stale" && !(lapses && now.day && lapses <= now.day);
  const [had, has] = [placedIn(before), placedIn(now)];
  return {
    added: worstFirst("new", lackedBy(had, has).filter(isNews)),
    cleared: worstFirst("cleared", lackedBy(has, had).filter(isCleared)),
  };
}

/** Kinds that were read before, and whose source has since failed. */
function lostSignals([before, now]: Pair): Change[] {
  if (before?.standing !== "judged") return [];
  if (now.standing === "unread") return [about("unchecked", now.name, "It could not be checked")];
  const isLost = (kind: ReasonKind): boolean =>
    RULE_OF[kind].role !== "context" &&
    before.coverage[kind] !== undefined &&
    (now.coverage[kind] ?? "stale") === "stale";
  const lost = now.standing === "judged" ? REASON_KINDS.filter(isLost) : [];
  const labels = lost.map((kind) => RULE_OF[kind].label.toLowerCase());
  return lost.length > 0
    ? [about("unchecked", now.name, `It could not be checked for: ${listInWords(labels, labels.length)}`)]
    : [];
}

function setAside([before, { name, standing }]: Pair): Change[] {
  const text = SET_ASIDE[standing];
  const wasOtherwise = before && !["unread", "unknown", standing].includes(before.standing);
  return text && wasOtherwise ? [about("set-aside", name, text)] : [];
}

function departures(before: AccountState, now: AccountState): Change[] {
  const names = new Set(now.packages.map(({ name }) => name));
  return before.packages
    .filter(({ name }) => !names.has(name))
    .map(({ name }) => about("set-aside", name, "It is no longer among the account's packages"));
}

function milestone([before, { name, month }]: Pair): Change[] {
  const mark = month ? 10 ** (String(month).length - 1) : 0;
  if (mark < LOWEST_MILESTONE || (before?.month ?? mark) >= mark) return [];
  return [about("milestone", name, `Passed ${formatCompact(mark)} downloads a month`)];
}

function movers(pairs: readonly Pair[]): Change[] {
  const inWords = ({ week, estimated }: PackageState): string =>
    (estimated ? "about " : "") + formatCompact(week ?? 0);
  return pairs
    .flatMap(([before, now]) =>
      before?.week && now.week !== null
        ? [{ before, now, from: before.week, by: now.week - before.week }]
        : [],
    )
    .filter(({ from, by }) => Math.abs(by) >= Math.max(MOVERS.byDownloads, from * MOVERS.byShare))
    .sort((a, b) => Math.abs(b.by) - Math.abs(a.by))
    .slice(0, MOVERS.most)
    .map(({ before, now, from, by }) =>
      about(
        "mover",
        now.name,
        `Weekly downloads went from ${inWords(before)} to ${inWords(now)} (${formatGrowth(by / from)})`,
      ),
    );
}

/** Worst first. */
export function changesBetween(before: AccountState, now: AccountState): Change[] {
  const earlier = new Map(before.packages.map((state) => [state.name, state]));
  const pairs = now.packages.map((state): Pair => [earlier.get(state.name), state]);
  const { added, cleared } = itemChanges(before, now);
  return [
    ...added,
    ...pairs.flatMap(lostSignals),
    ...pairs.flatMap(setAside),
    ...departures(before, now),
    ...cleared,
    ...pairs.flatMap(milestone),
    ...movers(pairs),
  ];
}

export interface ChangeLine extends Pick<Change, "type" | "text"> {
  names: PackageName[];
}

/** One line for a change that reads the same on several packages, as an outage or a shared dependency makes it. */
export function foldChanges(changes: readonly Pick<Change, "type" | "text" | "name">[]): ChangeLine[] {
  const lines = new Map<string, ChangeLine>();
  for (const { type, text, name } of changes) {
    const line = lines.get(`${type} ${text}`) ?? { type, text, names: [] };
    lines.set(`${type} ${text}`, line);
    if (line.names.at(-1) !== name) line.names.push(name);
  }
  return [...lines.values()];
}
