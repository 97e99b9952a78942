// From the evidence on an account's packages to a verdict and a score for each.
import type { Day } from "../day.ts";
import type { PackageName } from "../package/names.ts";
import { type Card, highestFirst, monthOf } from "../search/summary.ts";
import type { Coverage, Facts, SetAside } from "./evidence.ts";
import { type Format1Verdict, standingReason } from "./format-1.ts";
import { heaviestFirst, type Reason, type ReasonKind, RULE_OF, RULES, reasonFrom } from "./reasons.ts";
import type { Item, Rule } from "./rule.ts";
import { covers, type Snooze } from "./snooze.ts";

export interface Attention {
  score: number;
  /** Heaviest first. */
  reasons: Reason[];
  /** Facts that help to judge the reasons, and score nothing. */
  context: Reason[];
  /** Kinds that could not be read in full, which is not the same as clean. */
  unchecked: ReasonKind[];
  snoozed: Reason[];
  setAside: SetAside | null;
  /** For each kind that has been read at all. */
  coverage: Partial<Record<ReasonKind, Coverage>>;
}

export interface JudgedPackage extends Card {
  /** `null` until its record has been read. */
  attention: Attention | null;
}

export type PackageFacts = Omit<Facts, "card" | "today" | "siblings"> & { format1?: Format1Verdict };

export interface Signals {
  today: Day;
  /** Nothing for a package whose record was never read. */
  factsOf(name: PackageName): PackageFacts | undefined;
  snoozeOf(name: PackageName, kind: ReasonKind): Snooze | undefined;
}

/** Reach times the weight of the reasons. */
export function attentionScore(month: number | null, reasons: readonly { weight: number }[]): number {
  const weight = reasons.reduce((sum, reason) => sum + reason.weight, 0);
  return Math.round(Math.log10(10 + (month ?? 0)) * weight * 10) / 10;
}

interface Verdict {
  awake: Reason | null;
  snoozed: Reason | null;
  coverage: Coverage;
}

function verdictOf(
  rule: Rule<ReasonKind>,
  facts: Facts & PackageFacts,
  snooze?: Snooze,
): Verdict | undefined {
  const isSnoozed = (item: Item): boolean => snooze !== undefined && covers(snooze, item, facts.today);
  const standing = facts.format1 && standingReason(facts.format1, rule.kind);
  if (standing) {
    const { reason, coverage } = standing;
    const asleep = reason?.items.every(isSnoozed);
    return { awake: asleep ? null : reason, snoozed: asleep ? reason : null, coverage };
  }
  const reading = rule.read(facts);
  if (!reading) return undefined;
  const awake = reading.value.filter((item) => !isSnoozed(item));
  return {
    awake: reasonFrom(rule, awake),
    snoozed: reasonFrom(rule, reading.value.filter(isSnoozed)),
    coverage: reading.coverage,
  };
}

function judgeOne(facts: Facts & PackageFacts, signals: Signals): Attention {
  const { card, registry, repository } = facts;
  const setAside = registry.setAside ?? (repository?.archived ? "archived" : null);
  const attention: Attention = {
    score: 0,
    reasons: [],
    context: [],
    unchecked: [],
    snoozed: [],
    setAside,
    coverage: {},
  };
  for (const rule of RULES) {
    // An abandoned package is a favourite of those who steal accounts.
    if (setAside && rule.role !== "urgent") continue;
    const verdict = verdictOf(rule, facts, signals.snoozeOf(card.name, rule.kind));
    const isContext = rule.role === "context";
    if (verdict?.coverage !== "complete" && !isContext && !setAside) attention.unchecked.push(rule.kind);
    if (!verdict) continue;
    attention.coverage[rule.kind] = verdict.coverage;
    if (verdict.awake) (isContext ? attention.context : attention.reasons).push(verdict.awake);
    if (verdict.snoozed) attention.snoozed.push(verdict.snoozed);
  }
  attention.reasons.sort(heaviestFirst);
  return { ...attention, score: attentionScore(monthOf(card), attention.reasons) };
}

/** Most downloaded first. */
export function judgePackages(cards: readonly Card[], signals: Signals): JudgedPackage[] {
  const byRepository = new Map<string, Card[]>();
  const placed = cards.toSorted(highestFirst(monthOf)).map((card) => {
    const facts = signals.factsOf(card.name);
    const root = (!facts?.registry.setAside && facts?.registry.repository?.root.toLowerCase()) || "";
    const sharing = byRepository.get(root) ?? [];
    byRepository.set(root, sharing);
    sharing.push(card);
    return { card, facts, sharing };
  });
  return placed.map(({ card, facts, sharing }) => {
    const siblings = { count: sharing.length, isFirst: sharing[0] === card };
    return {
      ...card,
      attention: facts ? judgeOne({ ...facts, card, siblings, today: signals.today }, signals) : null,
    };
  });
}

/** Snoozed ones too. */
export const itemsOf = (attention: Attention | null, kind: ReasonKind): Item[] =>
  [attention?.reasons ?? [], attention?.context ?? [], attention?.snoozed ?? []]
    .flat()
    .flatMap((reason) => (reason.kind === kind ? reason.items : []));

export const isUrgent = ({ kind }: { kind: ReasonKind }): boolean => RULE_OF[kind].role === "urgent";
