// An older line that many still install, whose newest release is under an advisory.
import type { VersionCounts } from "../../downloads/adoption.ts";
import type { Card } from "../../search/summary.ts";
import { links } from "../../text/links.ts";
import { listInWords } from "../../text/text.ts";
import type { Facts, RegistryEvidence, UnfixedLine } from "../evidence.ts";
import { caretLineOf } from "../lines.ts";
import { defineRule, type Item, itemsFrom, percent } from "../rule.ts";
import { gradeOf, identityOf, sourceOf, weightOf, worstAndFurther } from "../severity.ts";

const LEAST_SHARE = 0.05;
/** Below this, the split by version is mostly mirrors and scanners, and is not asked for. */
export const FEWEST_WEEKLY = 100;

export const needsShareOfLines = (card: Card, registry: RegistryEvidence | undefined): boolean =>
  Boolean(registry?.unfixedLines?.value.length) && (card.downloads?.week ?? 0) >= FEWEST_WEEKLY;

function shareOf(line: string, counts: VersionCounts): number {
  const total = (some: VersionCounts): number => some.reduce((sum, [, downloads]) => sum + downloads, 0);
  return total(counts.filter(([version]) => caretLineOf(version) === line)) / (total(counts) || 1);
}

function itemsOn(
  { line, newest, advisories }: UnfixedLine,
  { card, versionCounts, dependents }: Facts,
): Item[] {
  const share = shareOf(line, versionCounts ?? []);
  if (share < LEAST_SHARE) return [];
  const holders = dependents?.[line] ?? [];
  const held = holders.length > 0 ? `, held there by ${listInWords(holders)}` : "";
  return advisories.map((advisory) => ({
    ...identityOf(advisory, `${line}:`),
    text: `${gradeOf(advisory)} has no fixed release on ${line}, which has ${percent(share)} of the downloads${held}: ${advisory.title}`,
    weight: (weightOf(advisory) * (1 + share)) / 2,
    severity: advisory.severity,
    source: sourceOf(advisory),
    action: { label: `Backport to ${line}`, url: links.package(card.name, newest, { tab: "versions" }) },
    task: { id: `backport ${card.name} ${line}`, title: `Backport a fix to ${card.name} ${line}`, share },
  }));
}

export const exposedVersion = defineRule({
  kind: "exposed-version",
  label: "Exposed version",
  read(facts) {
    const { card, registry, versionCounts } = facts;
    const lines = registry.unfixedLines;
    const needed = needsShareOfLines(card, registry);
    const isUncounted = card.counts !== "uncounted" && typeof card.downloads?.week !== "number";
    if (lines?.value.length && (needed ? !versionCounts : isUncounted)) return undefined;
    return itemsFrom(lines, (value) => (needed ? value.flatMap((line) => itemsOn(line, facts)) : []));
  },
  weigh: worstAndFurther,
});
