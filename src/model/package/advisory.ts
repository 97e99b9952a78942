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
  /** Its ids in other databases. */
  aliases?: string[];
  /** The version is malicious, not merely flawed. */
  malware?: boolean;
}

export const severityRank = (severity: Severity): number => SEVERITIES.indexOf(severity);

export const worstFirst = (a: Advisory, b: Advisory): number =>
  severityRank(b.severity) - severityRank(a.severity);

export const advisoriesOn = (version: string, advisories: readonly Advisory[]): Advisory[] =>
  advisories.filter((advisory) => isAffected(version, advisory.affects)).sort(worstFirst);

const GHSA = /\bGHSA(?:-\w{4}){3}\b/;

/** Every id that it goes by, GitHub's first. The audit route gives that one only in its address. */
export function idsOf({ id, url, aliases = [] }: Advisory): string[] {
  const all = [...new Set([id, ...(GHSA.exec(url ?? "") ?? []), ...aliases])].filter(Boolean);
  return [...all.filter((each) => GHSA.test(each)), ...all.filter((each) => !GHSA.test(each))];
}

/** Those that share an id become one, worst first. The earliest keeps its id, title and range. */
export function mergeAdvisories(advisories: readonly Advisory[]): Advisory[] {
  let merged: Advisory[] = [];
  for (const advisory of advisories) {
    const ids = new Set(idsOf(advisory));
    const same = [...merged.filter((each) => idsOf(each).some((id) => ids.has(id))), advisory];
    const [first = advisory] = same;
    const aliases = [...new Set(same.flatMap(idsOf))].filter((id) => id !== first.id);
    const { severity = first.severity } = same.toSorted(worstFirst)[0] ?? {};
    const malware = same.some((each) => each.malware);
    const one = same.length === 1 ? advisory : { ...first, severity, aliases, ...(malware && { malware }) };
    merged = [...merged.filter((each) => !same.includes(each)), one];
  }
  return merged.sort(worstFirst);
}

/** The weakness that marks an advisory as a malware report. */
export const MALICIOUS_CODE = "CWE-506";
