// What changed for an account between two weekly snapshots.

import { estimateAbsent } from "../downloads/estimate.ts";
import type { PackageName } from "../package/names.ts";
import { formatCompact, formatGrowth } from "../text/format.ts";
import type { JudgedPackage } from "./judge.ts";
import type { Reason, ReasonKind } from "./reasons.ts";

export interface PackageState {
  name: PackageName;
  /** With an estimate for days of outage, which would otherwise make every package a mover. */
  week: number | null;
  month: number | null;
  /** Whether `week` holds such an estimate. */
  estimated: boolean;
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

function withAbsentDays(
  total: number | null,
  recent: JudgedPackage["sparkline"],
  days: number,
): number | null {
  if (total === null || !recent || recent.length < days) return total;
  return total + estimateAbsent(recent, recent.length - days, recent.length);
}

/** Snoozed reasons are kept: snoozing one does not clear it. */
export function stateOf({ name, downloads, sparkline, attention }: JudgedPackage): PackageState {
  const reasons = attention && !attention.setAside ? [...attention.reasons, ...attention.snoozed] : null;
  return {
    name,
    week: withAbsentDays(downloads?.week ?? null, sparkline, 7),
    month: withAbsentDays(downloads?.month ?? null, sparkline, 30),
    estimated: sparkline?.slice(-7).includes(null) ?? false,
    reasons: reasons?.map(({ kind, text, items }) => ({ kind, text, items })) ?? null,
    unchecked: attention?.unchecked ?? [],
  };
}

function reasonChanges(before: PackageState | undefined, now: PackageState): Change[] {
  const { name, reasons } = now;
  const earlier = before ? before.reasons : [];
  if (!reasons || !earlier) return [];
  // A signal that is read for the first time shows old facts. An advisory is news even so.
  const isFirstReading = (kind: ReasonKind): boolean =>
    kind !== "advisory" && Boolean(before?.unchecked.includes(kind)) && !now.unchecked.includes(kind);
  const fresh = reasons.filter(({ kind, items }) => {
    const same = earlier.find((reason) => reason.kind === kind);
    return same ? items.some((item) => !same.items.includes(item)) : !isFirstReading(kind);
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
    .map(({ before, now, from, by }) => ({
      type: "mover",
      name: now.name,
      text: `Weekly downloads went from ${inWords(before)} to ${inWords(now)} (${formatGrowth(by / from)})`,
    }));
}

const busyRepositories = (states: readonly PackageState[]): string[] =>
  states.flatMap(({ reasons }) => reasons?.find(({ kind }) => kind === "open-issues")?.items ?? []);

/** A monorepo's open issues move to whichever of its packages is the most downloaded, which is no change. */
function withoutLastingIssues(
  states: readonly PackageState[],
  other: readonly PackageState[],
): PackageState[] {
  const lasting = new Set(busyRepositories(other));
  const isNews = ({ kind, items }: Pick<Reason, "kind" | "items">): boolean =>
    kind !== "open-issues" || !items.some((item) => lasting.has(item));
  return states.map((state) => ({ ...state, reasons: state.reasons?.filter(isNews) ?? null }));
}

export function changesBetween(before: readonly PackageState[], now: readonly PackageState[]): Change[] {
  const earlier = new Map(withoutLastingIssues(before, now).map((state) => [state.name, state]));
  const pairs = withoutLastingIssues(now, before).map((state) => [earlier.get(state.name), state] as const);
  const reasons = pairs.flatMap((pair) => reasonChanges(...pair));
  return [
    ...reasons.filter(({ type }) => type === "new"),
    ...reasons.filter(({ type }) => type === "cleared"),
    ...pairs.flatMap((pair) => milestone(...pair)),
    ...movers(pairs),
  ];
}
