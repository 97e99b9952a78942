// Why a package needs its maintainer. docs/figures.md lists these weights and thresholds.

import { daysBetween } from "../day.ts";
import { shareLeftBehind, type VersionCounts } from "../downloads/adoption.ts";
import type { DailySeries } from "../downloads/daily-series.ts";
import { growthOf } from "../downloads/growth.ts";
import { findSpikes } from "../downloads/spikes.ts";
import { type Advisory, type Severity, worstFirst } from "../package/advisory.ts";
import type { PackageName } from "../package/names.ts";
import type { Manifest } from "../package/package.ts";
import type { Repository, RepositoryFacts } from "../package/repository.ts";
import { majorOf } from "../package/versions.ts";
import type { DependencyCheck } from "../project/dependency-check.ts";
import { GROWTH_DAYS, sumOfLast } from "../search/index-entry.ts";
import { formatCount, plural } from "../text/format.ts";
import { links } from "../text/links.ts";
import { listInWords } from "../text/text.ts";

export const REASON_KINDS = [
  "advisory",
  "deprecated-dependency",
  "outdated-dependency",
  "open-issues",
  "falling",
  "old-major",
  "missing-metadata",
] as const;
export type ReasonKind = (typeof REASON_KINDS)[number];

export const REASON_LABELS: Record<ReasonKind, string> = {
  advisory: "Advisory",
  "deprecated-dependency": "Deprecated dependency",
  "outdated-dependency": "Outdated dependency",
  "open-issues": "Open issues",
  falling: "Falling",
  "old-major": "Old major",
  "missing-metadata": "Missing metadata",
};

export interface Reason {
  kind: ReasonKind;
  text: string;
  weight: number;
  /** Where to act on it. */
  action: { label: string; url: string };
  /** What it is about, such as advisory ids, so that a new one is noticed from week to week. */
  items: string[];
}

const SEVERITY_WEIGHTS: Record<Severity, number> = { critical: 30, high: 20, moderate: 10, low: 4, info: 1 };
const THROUGH_A_DEPENDENCY = 0.75;
const MOST_FURTHER_ADVISORIES = 5;
const DEPRECATED_DEPENDENCY = { each: 4, most: 8 };
const OUTDATED_DEPENDENCY = { each: 1, most: 3 };
const OPEN_ISSUES = { fewest: 5, mostWeight: 3 };
const FALLING = { by: 0.25, fromAtLeast: 1000, weight: 3 };
const OLD_MAJOR_WEIGHT = 2;
const MISSING_FIELD_WEIGHT = 0.5;

/** Below this, the split by version is mostly mirrors and scanners, and is not asked for. */
export const OLD_MAJOR_FEWEST_WEEKLY = 100;

const percent = (ratio: number): string => `${Math.round(Math.abs(ratio) * 100)}%`;
const dependenciesTab = (name: string): string => links.package(name, null, { tab: "dependencies" });

export function advisoryReason(
  name: PackageName,
  own: readonly Advisory[],
  checks: readonly DependencyCheck[],
): Reason | null {
  const all = [
    ...own.map((advisory) => ({ advisory, where: "the latest version", share: 1 })),
    ...checks.flatMap((check) =>
      (check.advisories ?? []).map((advisory) => ({
        advisory,
        where: `its dependency ${check.package} ${check.version}`,
        share: THROUGH_A_DEPENDENCY,
      })),
    ),
  ].sort((a, b) => worstFirst(a.advisory, b.advisory) || b.share - a.share);
  const [worst] = all;
  if (!worst) return null;
  const { severity, title, url } = worst.advisory;
  const grade = severity === "info" ? "An informational" : `A ${severity}-severity`;
  const others = all.length > 1 ? ` (and ${all.length - 1} more)` : "";
  return {
    kind: "advisory",
    text: `${grade} advisory affects ${worst.where}: ${title}${others}`,
    weight: SEVERITY_WEIGHTS[severity] * worst.share + Math.min(all.length - 1, MOST_FURTHER_ADVISORIES),
    action: url
      ? { label: "Read the advisory", url }
      : { label: "See dependencies", url: dependenciesTab(name) },
    items: all.map(({ advisory }) => advisory.id),
  };
}

export function deprecatedDependencyReason(
  name: PackageName,
  checks: readonly DependencyCheck[],
): Reason | null {
  const names = checks.filter((check) => check.deprecated).map((check) => `${check.package}`);
  if (names.length === 0) return null;
  return {
    kind: "deprecated-dependency",
    text: `Depends on ${listInWords(names)}, which ${names.length > 1 ? "are" : "is"} deprecated`,
    weight: Math.min(names.length * DEPRECATED_DEPENDENCY.each, DEPRECATED_DEPENDENCY.most),
    action: { label: "See what to use instead", url: dependenciesTab(name) },
    items: names,
  };
}

export function outdatedDependencyReason(
  name: PackageName,
  checks: readonly DependencyCheck[],
): Reason | null {
  const behind = checks.filter((check) => check.lag === "major");
  if (behind.length === 0) return null;
  const steps = behind.map((check) => `${check.package} (${check.version} → ${check.latest})`);
  return {
    kind: "outdated-dependency",
    text: `A major version behind on ${listInWords(steps, 2)}`,
    weight: Math.min(behind.length * OUTDATED_DEPENDENCY.each, OUTDATED_DEPENDENCY.most),
    action: { label: "See dependencies", url: dependenciesTab(name) },
    items: behind.map((check) => `${check.package}`),
  };
}

/** `sharedBy` is how many of the account's packages live in the repository. */
export function openIssuesReason(
  { root }: Repository,
  { openIssues }: RepositoryFacts,
  sharedBy: number,
): Reason | null {
  if (openIssues < OPEN_ISSUES.fewest) return null;
  const shared = sharedBy > 1 ? `, in a repository of ${plural(sharedBy, "package")}` : "";
  return {
    kind: "open-issues",
    text: `${formatCount(openIssues)} open issues and pull requests${shared}`,
    weight: Math.min(Math.log10(openIssues), OPEN_ISSUES.mostWeight),
    action: { label: "Open the issues", url: `${root}/issues` },
    items: [root.toLowerCase()],
  };
}

/** A one-day spike in the earlier period would make an ordinary month look like a fall. */
function withoutSpikes(series: DailySeries): DailySeries {
  const spikes = findSpikes(series).map((day) => daysBetween(series.start, day));
  return { ...series, counts: series.counts.map((count, index) => (spikes.includes(index) ? null : count)) };
}

/** `growth` is that of `series`, and `registryGrowth` the whole registry's over the same length of time. */
export function fallingReason(
  name: PackageName,
  series: DailySeries,
  growth: number,
  registryGrowth: number,
): Reason | null {
  const isFall = (own: number): boolean => own < 0 && (1 + own) / (1 + registryGrowth) - 1 <= -FALLING.by;
  if (!isFall(growth)) return null;
  const usual = withoutSpikes(series);
  const before = sumOfLast(usual, 2 * GROWTH_DAYS) - sumOfLast(usual, GROWTH_DAYS);
  if (before < FALLING.fromAtLeast || !isFall(growthOf(usual, GROWTH_DAYS) ?? 0)) return null;
  const registry =
    percent(registryGrowth) === "0%"
      ? "held steady"
      : `${registryGrowth < 0 ? "fell" : "grew"} ${percent(registryGrowth)}`;
  return {
    kind: "falling",
    text: `Downloads fell ${percent(growth)} in four weeks, while the registry as a whole ${registry}`,
    weight: FALLING.weight,
    action: { label: "See the chart", url: links.package(name, null, { tab: "downloads", range: "3m" }) },
    items: [],
  };
}

export function oldMajorReason(name: PackageName, latest: string, counts: VersionCounts): Reason | null {
  const behind = shareLeftBehind(counts, latest) ?? 0;
  if (behind <= 0.5) return null;
  return {
    kind: "old-major",
    text: `${percent(behind)} of downloads have not moved to version ${majorOf(latest)}`,
    weight: OLD_MAJOR_WEIGHT,
    action: { label: "See adoption", url: `${links.package(name, null, { tab: "downloads" })}#adoption` },
    items: [],
  };
}

export function missingMetadataReason(name: PackageName, manifest: Manifest): Reason | null {
  const present = {
    description: manifest.description,
    license: manifest.licenses[0],
    repository: manifest.repository,
  };
  const missing = Object.entries(present).flatMap(([field, value]) => (value ? [] : [field]));
  if (missing.length === 0) return null;
  return {
    kind: "missing-metadata",
    text: `Its package.json lacks ${listInWords(missing.map((field) => `a ${field}`))}`,
    weight: missing.length * MISSING_FIELD_WEIGHT,
    action: {
      label: "See package.json",
      url: links.package(name, null, { tab: "files", file: "package.json" }),
    },
    items: missing,
  };
}
