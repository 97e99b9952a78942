// One thing that a version change means for those who take it.

/** Worst first. */
export const FINDING_LEVELS = ["breaking", "risk", "note"] as const;
export type FindingLevel = (typeof FINDING_LEVELS)[number];

/** What `--fail-on` takes. */
export const GATE_LEVELS = ["breaking", "risk"] as const;
export type GateLevel = (typeof GATE_LEVELS)[number];

export const FINDING_KINDS = [
  "entry-removed",
  "format-changed",
  "engines-raised",
  "peer-changed",
  "export-removed",
  "export-changed",
  "advisory-added",
  "install-script-added",
  "capability-added",
  "publisher-changed",
  "provenance-dropped",
  "license-changed",
  "source-changed",
  "too-new",
  "dependency-added",
  "dependency-removed",
  "advisory-fixed",
  "advisory-remains",
  "install-script-changed",
  "version-deprecated",
  "export-deprecated",
  "export-added",
  "size-changed",
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Finding {
  kind: FindingKind;
  level: FindingLevel;
  /** A sentence of plain text. Code in it stands between backticks. */
  text: string;
  /** An export, or a member as `Export.member`. Otherwise the dependency, engine, script or capability meant. */
  symbol: string | null;
  /** The file of the package that shows it: in the old version for what is removed, else in the new. */
  file: string | null;
  line?: number;
  /** The entry point that it concerns: `.` or `./sub`. */
  entry?: string;
  /** The old and the new signature or value. */
  before?: string;
  after?: string;
  /** A consumer's code that compiles against the old version and not against the new. */
  witness?: { code: string; error: string };
  /** An advisory's page. */
  url?: string;
}

/** What one check found, and what it could not look at, in sentences. */
export interface Checked {
  findings: Finding[];
  unchecked: string[];
}

export const aFinding = (
  kind: FindingKind,
  level: FindingLevel,
  text: string,
  more: Partial<Finding> = {},
): Finding => ({ kind, level, text, symbol: null, file: null, ...more });

export const worstFindingsFirst = (a: Finding, b: Finding): number =>
  FINDING_LEVELS.indexOf(a.level) - FINDING_LEVELS.indexOf(b.level) ||
  FINDING_KINDS.indexOf(a.kind) - FINDING_KINDS.indexOf(b.kind);

export const atLevel = <T extends Finding>(findings: readonly T[], level: FindingLevel): T[] =>
  findings.filter((finding) => finding.level === level);

/** Text from a package, as code in a finding's sentence. */
export const code = (text: string): string => `\`${text.replaceAll("`", "'")}\``;
