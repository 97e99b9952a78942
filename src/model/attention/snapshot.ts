// What a snapshot keeps of one package, so that two weeks can be compared.
import type { Day } from "../day.ts";
import { estimateAbsent } from "../downloads/estimate.ts";
import type { PackageName } from "../package/names.ts";
import type { SetAside } from "./evidence.ts";
import { FORMAT_1_KINDS, type Format1Reason, idsIn } from "./format-1.ts";
import type { Attention, JudgedPackage } from "./judge.ts";
import { type ReasonKind, RULE_OF } from "./reasons.ts";
import type { Item } from "./rule.ts";

export type ItemState = Pick<Item, "id" | "aliases" | "text" | "weight" | "indirect" | "lapses"> & {
  kind: ReasonKind;
};

export interface PackageState {
  name: PackageName;
  /** With an estimate for days of outage, which would otherwise make every package a mover. */
  week: number | null;
  month: number | null;
  /** Whether `week` holds such an estimate. */
  estimated: boolean;
  /** `unknown`: format 1 did not tell a package that was set aside from one that was never read. */
  standing: "judged" | "unread" | "unknown" | SetAside;
  items: ItemState[];
  /** A kind that is absent was not read, perhaps because there was no such rule yet. */
  coverage: Attention["coverage"];
}

export interface AccountState {
  /** `null` in format 1, whose advisories stopped at direct dependencies. */
  day: Day | null;
  packages: PackageState[];
}

type Format1State = Pick<PackageState, "name" | "week" | "month" | "estimated"> & {
  reasons: Format1Reason[] | null;
  unchecked: ReasonKind[];
};

export type StoredAccountState = AccountState | Format1State[];

function withAbsentDays(
  total: number | null,
  recent: JudgedPackage["sparkline"],
  days: number,
): number | null {
  if (total === null || !recent || recent.length < days) return total;
  return total + estimateAbsent(recent, recent.length - days, recent.length);
}

const scores = ({ kind }: { kind: ReasonKind }): boolean => RULE_OF[kind].role !== "context";

/** Snoozed items are kept: snoozing one does not clear it. */
export function stateOf({ name, downloads, sparkline, attention }: JudgedPackage): PackageState {
  const reasons = attention ? [...attention.reasons, ...attention.snoozed].filter(scores) : [];
  return {
    name,
    week: withAbsentDays(downloads?.week ?? null, sparkline, 7),
    month: withAbsentDays(downloads?.month ?? null, sparkline, 30),
    estimated: sparkline?.slice(-7).includes(null) ?? false,
    standing: attention ? (attention.setAside ?? "judged") : "unread",
    items: reasons.flatMap(({ kind, items }) =>
      items.map(({ id, aliases, text, weight, indirect, lapses }) => {
        return { kind, id, aliases, text, weight, indirect, lapses };
      }),
    ),
    coverage: attention?.coverage ?? {},
  };
}

/** Format 1 had one sentence for all the items of a reason. It is true of one item only if there was one. */
function itemsIn(reason: Format1Reason): ItemState[] {
  const { kind, text } = reason;
  const ids = idsIn(reason);
  const named = (id: string): string => `${RULE_OF[kind].label}: ${id}`;
  return ids.map((id, index) => {
    const worst = kind === "advisory" && index === 0 ? text.replace(/ \(and \d+ more\)$/, "") : named(id);
    return { kind, id, text: ids.length === 1 ? text : worst, weight: 0 };
  });
}

function fromFormat1({ reasons, unchecked, ...figures }: Format1State): PackageState {
  const wasRead = (kind: ReasonKind): boolean =>
    !unchecked.includes(kind) || Boolean(reasons?.some((reason) => reason.kind === kind));
  const kinds = reasons ? FORMAT_1_KINDS.filter(wasRead) : [];
  return {
    ...figures,
    standing: reasons ? "judged" : "unknown",
    items: reasons?.filter(scores).flatMap(itemsIn) ?? [],
    coverage: Object.fromEntries(
      kinds.map((kind) => [kind, unchecked.includes(kind) ? "stale" : "complete"]),
    ),
  };
}

export const toAccountState = (stored: StoredAccountState): AccountState =>
  Array.isArray(stored) ? { day: null, packages: stored.map(fromFormat1) } : stored;
