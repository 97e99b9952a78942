// From the signals about an account's packages to a score for each.
import type { VersionCounts } from "../downloads/adoption.ts";
import type { DailySeries } from "../downloads/daily-series.ts";
import type { Advisory } from "../package/advisory.ts";
import type { PackageName } from "../package/names.ts";
import { isPlaceholder, type LivePackage } from "../package/package.ts";
import type { Repository, RepositoryFacts } from "../package/repository.ts";
import type { DependencyCheck } from "../project/dependency-check.ts";
import { GROWTH_DAYS } from "../search/index-entry.ts";
import { type Card, highestFirst, monthOf } from "../search/summary.ts";
import {
  advisoryReason,
  deprecatedDependencyReason,
  fallingReason,
  missingMetadataReason,
  OLD_MAJOR_FEWEST_WEEKLY,
  oldMajorReason,
  openIssuesReason,
  outdatedDependencyReason,
  type Reason,
  type ReasonKind,
} from "./reasons.ts";

export type SetAside = "deprecated" | "archived" | "placeholder" | "unpublished" | "missing";

/** What the registry alone says about a package. Stored, since it takes many requests to learn. */
export interface Health {
  version: string | null;
  setAside: SetAside | null;
  repository: Repository | null;
  hasOlderMajor: boolean;
  reasons: Reason[];
  unchecked: ReasonKind[];
}

export interface Attention {
  score: number;
  /** Heaviest first. */
  reasons: Reason[];
  /** Signals that could not be read, which is not the same as clean. */
  unchecked: ReasonKind[];
  snoozed: Reason[];
  setAside: SetAside | null;
}

export interface JudgedPackage extends Card {
  /** `null` until its record has been read. */
  attention: Attention | null;
}

export interface Signals {
  health: ReadonlyMap<string, Health>;
  /** Nothing for a repository that was not read, or is private or gone. */
  repositoryOf(name: PackageName): RepositoryFacts | null | undefined;
  versionCounts: ReadonlyMap<string, VersionCounts | null>;
  /** The last year's daily counts. */
  series: ReadonlyMap<string, DailySeries>;
  registryGrowth(name: PackageName): number | null;
  isSnoozed(name: PackageName, kind: ReasonKind): boolean;
}

export const setAsideHealth = (setAside: SetAside, version: string | null = null): Health => ({
  version,
  setAside,
  repository: null,
  hasOlderMajor: false,
  reasons: [],
  unchecked: [],
});

export const setAsideOf = ({ latest }: LivePackage): SetAside | null =>
  latest.deprecated ? "deprecated" : isPlaceholder(latest.version, latest.description) ? "placeholder" : null;

/** What was read about a package and its dependencies. */
export interface Evidence {
  /** On the package itself. `null` when they could not be read. */
  advisories: Advisory[] | null;
  checks: readonly DependencyCheck[];
  /** Sources that failed. What they said earlier still gives reasons, but clears nothing. */
  failed: { records: boolean; advisories: boolean };
}

export function healthOf(record: LivePackage, { advisories: own, checks: all, failed }: Evidence): Health {
  const { name, latest, hasOlderMajor } = record;
  // Two aliases of one version are one dependency.
  const checks = [...new Map(all.map((check) => [`${check.package} ${check.version}`, check])).values()];
  const unread = failed.records || all.some(({ status }) => status !== "checked");
  const unaudited = failed.advisories || !own || unread || checks.some(({ advisories }) => !advisories);
  const reasons = [
    advisoryReason(name, own ?? [], checks),
    deprecatedDependencyReason(name, checks),
    outdatedDependencyReason(name, checks),
    missingMetadataReason(name, latest),
  ];
  const unchecked: ReasonKind[] = unread ? ["deprecated-dependency", "outdated-dependency"] : [];
  return {
    version: latest.version,
    setAside: null,
    repository: latest.repository,
    hasOlderMajor,
    reasons: reasons.filter((reason) => reason !== null),
    unchecked: unaudited ? ["advisory", ...unchecked] : unchecked,
  };
}

export const needsVersionCounts = (card: Card, health: Health | undefined): boolean =>
  Boolean(health?.hasOlderMajor) && (card.downloads?.week ?? 0) >= OLD_MAJOR_FEWEST_WEEKLY;

/** Reach times the weight of the reasons. */
export function attentionScore(month: number | null, reasons: readonly Reason[]): number {
  const weight = reasons.reduce((sum, reason) => sum + reason.weight, 0);
  return Math.round(Math.log10(10 + (month ?? 0)) * weight * 10) / 10;
}

/** A reason, the kind of one that could not be checked, or nothing wrong. */
type Finding = Reason | ReasonKind | null;

function fallingFinding({ name, growth }: Card, signals: Signals): Finding {
  const series = signals.series.get(name);
  const registryGrowth = signals.registryGrowth(name);
  if (!series || series.counts.length < 2 * GROWTH_DAYS || registryGrowth === null) return "falling";
  return fallingReason(name, series, growth ?? 0, registryGrowth);
}

function downloadFindings(card: Card, health: Health, signals: Signals): Finding[] {
  if (card.counts === "uncounted") return [];
  if (card.counts !== "counted") return ["falling", health.hasOlderMajor ? "old-major" : null];
  const counts = signals.versionCounts.get(card.name);
  const oldMajor = (): Finding =>
    counts ? oldMajorReason(card.name, health.version ?? "", counts) : "old-major";
  return [fallingFinding(card, signals), needsVersionCounts(card, health) ? oldMajor() : null];
}

/** `siblings` share its repository, most downloaded first. The first of them carries the open issues. */
function judgeOne(card: Card, health: Health, siblings: readonly Card[], signals: Signals): Attention {
  const { repository } = health;
  const facts = signals.repositoryOf(card.name);
  const setAside = health.setAside ?? (facts?.archived ? "archived" : null);
  if (setAside) return { score: 0, reasons: [], unchecked: [], snoozed: [], setAside };
  const issues = (): Finding => {
    if (!repository) return null;
    if (!facts) return "open-issues";
    return siblings[0] === card ? openIssuesReason(repository, facts, siblings.length) : null;
  };
  const findings = [
    ...health.reasons,
    ...health.unchecked,
    issues(),
    ...downloadFindings(card, health, signals),
  ];
  const all = findings
    .filter((finding) => typeof finding === "object" && finding !== null)
    .sort((a, b) => b.weight - a.weight);
  const snoozed = all.filter(({ kind }) => signals.isSnoozed(card.name, kind));
  const reasons = all.filter((reason) => !snoozed.includes(reason));
  const unchecked = findings.filter((finding) => typeof finding === "string");
  return { score: attentionScore(monthOf(card), reasons), reasons, unchecked, snoozed, setAside: null };
}

export function judgePackages(cards: readonly Card[], signals: Signals): JudgedPackage[] {
  const byRepository = new Map<string, Card[]>();
  const placed = cards.toSorted(highestFirst(monthOf)).map((card) => {
    const health = signals.health.get(card.name);
    const root = health?.repository?.root.toLowerCase() ?? "";
    const siblings = byRepository.get(root) ?? [];
    byRepository.set(root, siblings);
    siblings.push(card);
    return { card, health, siblings };
  });
  return placed.map(({ card, health, siblings }) => ({
    ...card,
    attention: health ? judgeOne(card, health, siblings, signals) : null,
  }));
}
