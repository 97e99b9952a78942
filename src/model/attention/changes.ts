// What changed for an account between two weekly snapshots.
import { formatCompact, formatGrowth } from "../format.ts";
import type { PackageName } from "../names.ts";
import type { JudgedPackage } from "./judge.ts";
import type { Reason, ReasonKind } from "./reasons.ts";

export interface PackageState {
  name: PackageName;
  week: number | null;
  month: number | null;
  /** `null` when it could not be judged or was set aside. */
  reasons: Pick<Reason, "kind" | "text" | "items">[] | null;
  unchecked: ReasonKind[];
}

export interface Change {
  type: "new" | "cleared" | "milestone" | "mover";
  name: PackageName;
  text: string;
}

export const CHANGE_LABELS: Record<Change["type"], string> = {
  new: "New",
  cleared: "Cleared",
  milestone: "Milestone",
  mover: "Mover",
};

const LOWEST_MILESTONE = 1000;
const MOVERS = { most: 3, byDownloads: 50, byShare: 0.1 };

/** Snoozed reasons are kept: snoozing one does not clear it. */
export function stateOf({ name, downloads, attention }: JudgedPackage): PackageState {
  const reasons = attention && !attention.setAside ? [...attention.reasons, ...attention.snoozed] : null;
  return {
    name,
    week: downloads?.week ?? null,
    month: downloads?.month ?? null,
    reasons: reasons?.map(({ kind, text, items }) => ({ kind, text, items })) ?? null,
    unchecked: attention?.unchecked ?? [],
  };
}

function reasonChanges(before: PackageState | undefined, now: PackageState): Change[] {
  const { name, reasons } = now;
  const earlier = before ? before.reasons : [];
  if (!reasons || !earlier) return [];
  const fresh = reasons.filter(({ kind, items }) => {
    const same = earlier.find((reason) => reason.kind === kind);
    return same ? items.some((item) => !same.items.includes(item)) : !before?.unchecked.includes(kind);
  });
  const cleared = earlier.filter(
    ({ kind }) => !now.unchecked.includes(kind) && !reasons.some((reason) => reason.kind === kind),
  );
  return [
    ...fresh.map(({ text }): Change => ({ type: "new", name, text })),
    ...cleared.map(({ text }): Change => ({ type: "cleared", name, text })),
  ];
}

function milestone(before: PackageState | undefined, { name, month }: PackageState): Change[] {
  const mark = month ? 10 ** (String(month).length - 1) : 0;
  if (mark < LOWEST_MILESTONE || (before?.month ?? mark) >= mark) return [];
  return [{ type: "milestone", name, text: `Passed ${formatCompact(mark)} downloads a month` }];
}

function movers(pairs: readonly (readonly [PackageState | undefined, PackageState])[]): Change[] {
  return pairs
    .flatMap(([before, { name, week }]) =>
      before?.week && week !== null ? [{ name, from: before.week, to: week }] : [],
    )
    .filter(({ from, to }) => Math.abs(to - from) >= Math.max(MOVERS.byDownloads, from * MOVERS.byShare))
    .sort((a, b) => Math.abs(b.to - b.from) - Math.abs(a.to - a.from))
    .slice(0, MOVERS.most)
    .map(({ name, from, to }) => ({
      type: "mover",
      name,
      text: `Weekly downloads went from ${formatCompact(from)} to ${formatCompact(to)} (${formatGrowth(to / from - 1)})`,
    }));
}

export function changesBetween(before: readonly PackageState[], now: readonly PackageState[]): Change[] {
  const earlier = new Map(before.map((state) => [state.name, state]));
  const pairs = now.map((state) => [earlier.get(state.name), state] as const);
  const reasons = pairs.flatMap((pair) => reasonChanges(...pair));
  return [
    ...reasons.filter(({ type }) => type === "new"),
    ...reasons.filter(({ type }) => type === "cleared"),
    ...pairs.flatMap((pair) => milestone(...pair)),
    ...movers(pairs),
  ];
}
