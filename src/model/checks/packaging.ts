// What publint and arethetypeswrong find in a version.
import { plural } from "../text/format.ts";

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
  /** Whether a tool did not run, so that no finding is no all-clear. */
  incomplete: boolean;
  /** Sentences. */
  unchecked: string[];
}

export const brokenPackaging = ({ findings }: PackagingReport): PackagingFinding[] =>
  findings.filter(({ breaks }) => breaks !== null);

export function packagingSummary({ findings, typed, incomplete }: PackagingReport): string {
  const counts = (["error", "warning"] as const).flatMap((level) => {
    const count = findings.filter((finding) => finding.level === level).length;
    return count > 0 ? [plural(count, level)] : [];
  });
  if (incomplete && counts.length === 0) return "It could not be fully checked.";
  const tools = typed ? "publint and arethetypeswrong find" : "publint finds";
  return `${tools} ${counts.join(" and ") || "no error or warning"}.${typed ? "" : " It ships no declarations to check."}`;
}
