// The review of a version change, and the one line that sums it up.
import { isLower, isPrerelease, lagBehind } from "../package/versions.ts";
import { plural } from "../text/format.ts";
import { listInWords } from "../text/text.ts";
import {
  atLevel,
  type Finding,
  type FindingKind,
  type FindingLevel,
  GATE_LEVELS,
  type GateLevel,
} from "./finding.ts";
import type { Judgement, RuleJudgement } from "./judge.ts";

export const BEHAVIOUR_UNCHECKED = "A change of behaviour behind the same types is not seen: no code is run.";
export const DEPENDENCIES_UNCHECKED = "The code of its dependencies was not reviewed.";

export interface Verdict {
  tone: "bad" | "warn" | "plain";
  text: string;
}

/** The kind of release, if it is one that promises to break nothing. */
export function compatibleStep(from: string, to: string): "minor" | "patch" | null {
  const step = isPrerelease(from) || isPrerelease(to) ? null : lagBehind(from, to);
  return step === "major" ? null : step;
}

const RISK_WORDS: Partial<Record<FindingKind, string>> = {
  "advisory-added": "an advisory",
  "install-script-added": "a new install script",
  "capability-added": "a new capability",
  "publisher-changed": "a first-time publisher",
  "provenance-dropped": "lost provenance",
  "license-changed": "a changed licence",
  "source-changed": "a changed source",
  "too-new": "a release inside the cooldown",
  "dependency-added": "a doubtful new dependency",
};

const isMalware = ({ kind, text }: Finding): boolean =>
  kind === "advisory-added" && text.startsWith("It is under a malware");

function riskInWords(finding: Finding): string {
  if (isMalware(finding)) return "a malware report";
  const isObfuscation = finding.kind === "capability-added" && finding.symbol === "obfuscated";
  return isObfuscation ? "obfuscated code" : (RISK_WORDS[finding.kind] ?? finding.kind);
}

export const risksInWords = (findings: readonly Finding[]): string =>
  listInWords([...new Set(atLevel(findings, "risk").map(riskInWords))]);

export interface VerdictInput extends RuleJudgement {
  from: string;
  to: string;
  /** Whether declarations were compared, and not only names. */
  typed: boolean;
}

export function verdictOf({ from, to, findings, incomplete, partial, typed }: VerdictInput): Verdict {
  const [breaks, risks] = [atLevel(findings, "breaking").length, atLevel(findings, "risk").length];
  const step = compatibleStep(from, to);
  const isUnknown = (level: FindingLevel): boolean => incomplete.includes(level);
  const caveat = (level: FindingLevel): string => (partial.includes(level) ? " in what was checked" : "");
  const breaking =
    breaks > 0
      ? `${plural(breaks, "breaking change")}${step ? `, though this is a ${step} release` : ""}`
      : isUnknown("breaking")
        ? "Could not check fully for breaking changes"
        : `No breaking change found${typed ? caveat("breaking") : ", with no types to compare"}`;
  const risky =
    risks > 0
      ? `${plural(risks, "risk")}: ${risksInWords(findings)}`
      : isUnknown("risk")
        ? "Could not check fully for risks"
        : `No risk found${caveat("risk")}`;
  const parts = breaks === 0 && risks > 0 ? [risky, breaking] : [breaking, risky];
  if (from === to) parts.unshift("These are the same version");
  if (isLower(to, from)) parts.unshift("This is a downgrade");
  const tone =
    breaks > 0 || findings.some(isMalware) ? "bad" : risks > 0 || incomplete.length > 0 ? "warn" : "plain";
  return { tone, text: `${parts.join(". ")}.` };
}

/** Why `--fail-on` fails, or `null`. `risk` fails on a breaking change too, and neither passes what it could not check. */
export function gateFailure(
  { findings, incomplete }: Pick<Judgement, "findings" | "incomplete">,
  gate: GateLevel,
): string | null {
  const levels = GATE_LEVELS.slice(0, GATE_LEVELS.indexOf(gate) + 1);
  const counts = levels.flatMap((level) => {
    const { length } = atLevel(findings, level);
    return length > 0 ? plural(length, level === "risk" ? "risk" : "breaking change") : [];
  });
  if (counts.length > 0) return `Found ${listInWords(counts)}.`;
  return levels.some((level) => incomplete.includes(level))
    ? "Part of the review could not be done, so it cannot pass."
    : null;
}
