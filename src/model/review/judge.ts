// Runs every rule on a version change.
import { found, foundValue } from "../lookup.ts";
import { listInWords } from "../text/text.ts";
import { aFinding, type Checked, type FindingLevel, worstFindingsFirst } from "./finding.ts";
import { gapIn, type Rule } from "./rule.ts";
import { advisoriesRule, advisoryAddedFinding } from "./rules/advisories.ts";
import { apiRule } from "./rules/api.ts";
import { capabilitiesRule } from "./rules/capabilities.ts";
import { cooldownRule } from "./rules/cooldown.ts";
import { dependenciesRule, doubtsAbout } from "./rules/dependencies.ts";
import { deprecationRule } from "./rules/deprecation.ts";
import { enginesRule } from "./rules/engines.ts";
import { installScriptFinding, installScriptsRule } from "./rules/install-scripts.ts";
import { licenseRule } from "./rules/license.ts";
import { moduleFormatRule } from "./rules/module-format.ts";
import { peersRule } from "./rules/peers.ts";
import { provenanceRule } from "./rules/provenance.ts";
import { publisherRule } from "./rules/publisher.ts";
import { sizeRule } from "./rules/size.ts";
import type { Newcomer, VersionChange } from "./version-change.ts";

export interface Judgement extends Checked {
  /** Levels at which an outage or a limit may have hidden a finding. */
  incomplete: FindingLevel[];
}

export interface RuleJudgement extends Judgement {
  /** Levels at which anything went unchecked, whatever the reason. */
  partial: FindingLevel[];
}

const RULES: Rule<VersionChange>[] = [
  apiRule,
  moduleFormatRule,
  enginesRule,
  peersRule,
  advisoriesRule,
  installScriptsRule,
  capabilitiesRule,
  publisherRule,
  provenanceRule,
  licenseRule,
  cooldownRule,
  dependenciesRule,
  deprecationRule,
  sizeRule,
];

function judge<Evidence>(rules: readonly Rule<Evidence>[], evidence: Evidence): RuleJudgement {
  const results = rules.map(({ level, check }) => ({ level, ...check(evidence) }));
  return {
    findings: results.flatMap(({ findings = [] }) => findings).sort(worstFindingsFirst),
    unchecked: results.flatMap(({ unchecked = [] }) => unchecked),
    partial: [...new Set(results.filter(({ unchecked }) => unchecked?.length).map(({ level }) => level))],
    incomplete: [...new Set(results.filter(({ failed }) => failed).map(({ level }) => level))],
  };
}

export const judgeChange = (change: VersionChange): RuleJudgement => judge(RULES, change);

/** A package that a project takes on, which has no old version to be held against. */
export function judgeArrival(newcomer: Newcomer, now: number, cooldownDays: number): Judgement {
  const { manifest, advisories } = newcomer;
  const evidence = { to: manifest, now, cooldownDays };
  const auditRule: Rule<unknown> = { level: "risk", check: () => gapIn("Advisories were", advisories) };
  const judged = judge<typeof evidence>([cooldownRule, deprecationRule, auditRule], evidence);
  const doubts = doubtsAbout(
    { ...newcomer, advisories: found([], now), manifest: { ...manifest, installScripts: [] } },
    now,
  );
  const findings = [
    ...judged.findings,
    ...(foundValue(advisories) ?? []).map(advisoryAddedFinding),
    ...manifest.installScripts.map((script) => installScriptFinding(script)),
    ...(doubts.length > 0 ? [aFinding("dependency-added", "risk", `It ${listInWords(doubts)}.`)] : []),
  ];
  return {
    findings: findings.sort(worstFindingsFirst),
    unchecked: judged.unchecked,
    incomplete: judged.incomplete,
  };
}
