// Advisories and malware reports that the move brings, ends or leaves.
import type { Advisory } from "../../package/advisory.ts";
import { aFinding, type Finding, type FindingKind, type FindingLevel } from "../finding.ts";
import { gapIn, notChecked, type Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

function toFinding(kind: FindingKind, level: FindingLevel, lead: string, advisory: Advisory): Finding {
  const what = advisory.malware ? "a malware report" : `an advisory (${advisory.severity})`;
  return aFinding(kind, level, `${lead} ${what}: ${advisory.title.replace(/\.$/, "")}.`, {
    symbol: advisory.id,
    ...(advisory.url && { url: advisory.url }),
  });
}

export const advisoryAddedFinding = (advisory: Advisory): Finding =>
  toFinding("advisory-added", "risk", "It is under", advisory);

// One flaw has an id for each range of versions that it affects, and one page.
const isAmong = (advisory: Advisory, others: readonly Advisory[]): boolean =>
  others.some(({ id, url }) => id === advisory.id || (url !== null && url === advisory.url));

export const advisoriesRule: Rule<VersionChange> = {
  level: "risk",
  check({ advisories }) {
    if (advisories.status !== "found") return notChecked("Advisories were", advisories);
    const { from, to } = advisories.value;
    const current = to.map((advisory) =>
      isAmong(advisory, from) && !advisory.malware
        ? toFinding("advisory-remains", "note", "It is still under", advisory)
        : advisoryAddedFinding(advisory),
    );
    const fixed = from
      .filter((advisory) => !isAmong(advisory, to))
      .map((advisory) => toFinding("advisory-fixed", "note", "It is no longer under", advisory));
    return { ...gapIn("The latest advisories were", advisories), findings: [...current, ...fixed] };
  },
};
