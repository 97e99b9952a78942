import { isAffected } from "./versions.ts";

/** Mildest first. */
export const SEVERITIES = ["info", "low", "moderate", "high", "critical"] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface Advisory {
  id: string;
  title: string;
  url: string | null;
  severity: Severity;
  /** The range of affected versions. */
  affects: string;
  malware?: boolean;
  aliases?: string[];
}

export const severityRank = (severity: Severity): number => SEVERITIES.indexOf(severity);

export const worstFirst = (a: Advisory, b: Advisory): number =>
  severityRank(b.severity) - severityRank(a.severity);

export const advisoriesOn = (version: string, advisories: readonly Advisory[]): Advisory[] =>
  advisories.filter((advisory) => isAffected(version, advisory.affects)).sort(worstFirst);
