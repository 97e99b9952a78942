// What publint and arethetypeswrong find in a version.

export const PACKAGING_LEVELS = ["error", "warning", "suggestion"] as const;

export interface PackagingFinding {
  tool: "publint" | "arethetypeswrong";
  /** The tool's own name for it. */
  code: string;
  level: (typeof PACKAGING_LEVELS)[number];
  /** What is wrong, in a sentence. */
  text: string;
  /** Who meets it, as a noun phrase. */
  affects: string;
  /** What the maintainer can do, in a sentence. */
  fix: string;
  /** Set when, on today's Node and TypeScript, the main entry cannot be loaded or its types are wrong. */
  breaks: "loading" | "types" | null;
  /** A file of the package to look at. */
  file: string | null;
}

export interface PackagingReport {
  /** The worst first. */
  findings: PackagingFinding[];
  /** Whether it ships declarations for arethetypeswrong to check. */
  typed: boolean;
  /** Sentences. */
  unchecked: string[];
}

export const brokenPackaging = ({ findings }: PackagingReport): PackagingFinding[] =>
  findings.filter(({ breaks }) => breaks !== null);
