// One thing that is wrong with one package of a project.

import { type Severity, severityRank } from "../package/advisory.ts";
import { compareText } from "../text/order.ts";

/** At one severity, an earlier kind is worse. */
export const PROBLEM_KINDS = [
  "malware",
  "advisory",
  "license",
  "lookalike",
  "security-holder",
  "deprecated",
  "archived",
  "install-script",
  "duplicate",
] as const;
export type ProblemKind = (typeof PROBLEM_KINDS)[number];

export const PROBLEM_LABELS: Record<ProblemKind, string> = {
  malware: "malware",
  advisory: "advisory",
  license: "licence",
  lookalike: "lookalike",
  "security-holder": "security holder",
  deprecated: "deprecated",
  archived: "archived",
  "install-script": "install script",
  duplicate: "duplicate",
};

export interface Fix {
  text: string;
  /** For the project's own manager. `null` where no command makes the change. */
  command: string | null;
}

export interface Problem {
  kind: ProblemKind;
  severity: Severity;
  name: string;
  version: string;
  /** Only development dependencies lead to it. */
  dev: boolean;
  /** From a direct dependency down to this package, as name@version. */
  path: string[];
  text: string;
  url: string | null;
  /** Every id of an advisory, the best known first. */
  ids: string[];
  /** `null` is no fix yet. */
  fix: Fix | null;
}

export const worstProblemFirst = (a: Problem, b: Problem): number =>
  severityRank(b.severity) - severityRank(a.severity) ||
  Number(a.dev) - Number(b.dev) ||
  PROBLEM_KINDS.indexOf(a.kind) - PROBLEM_KINDS.indexOf(b.kind) ||
  compareText(a.name, b.name) ||
  compareText(a.version, b.version) ||
  compareText(a.text, b.text);

/** The same across versions, so that a bump which does not clear a problem does not make it new. */
export const problemKey = ({ kind, name, ids }: Pick<Problem, "kind" | "name" | "ids">): string =>
  [kind, name, ...ids.slice(0, 1)].join(" ");

export const isVulnerability = ({ kind }: Pick<Problem, "kind">): boolean =>
  kind === "advisory" || kind === "malware";

/** Indirect install scripts and duplicates are worth knowing, and every real project has dozens. Views fold them. */
export const isMinor = (problem: Pick<Problem, "kind" | "severity">): boolean =>
  problem.severity === "info" && !isVulnerability(problem);

/** The word that a problem is listed under: an advisory's severity, or else its kind. */
export const problemLabel = ({ kind, severity }: Pick<Problem, "kind" | "severity">): string =>
  kind === "advisory" ? severity : PROBLEM_LABELS[kind];

export const fixText = (problem: Problem): string | null =>
  problem.fix?.text ?? (isVulnerability(problem) ? "No fix yet." : null);

export const pathText = ({ path }: Pick<Problem, "path">): string => path.join(" › ");

/** Problems of one version that one change clears, in the order of the first of each. */
export function groupProblems(problems: readonly Problem[]): [Problem, ...Problem[]][] {
  const groups = new Map<string, [Problem, ...Problem[]]>();
  for (const problem of problems) {
    const key = JSON.stringify([problem.name, problem.version, problem.fix, problem.fix ? "" : problem.kind]);
    if (!groups.get(key)?.push(problem)) groups.set(key, [problem]);
  }
  return [...groups.values()];
}
