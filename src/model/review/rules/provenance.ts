// A release that can no longer be traced to its source, as one made with a stolen token cannot.
import { aFinding } from "../finding.ts";
import type { Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

function loss({ from, to }: VersionChange): string | null {
  if (from.provenance && !to.provenance) return `It has no provenance, which ${from.version} had.`;
  if (from.trustedPublisher && to.trustedPublisher === null)
    return `It was not made by trusted publishing, as ${from.version} was.`;
  return null;
}

export const provenanceRule: Rule<VersionChange> = {
  level: "risk",
  check(change) {
    const text = loss(change);
    return text ? { findings: [aFinding("provenance-dropped", "risk", text)] } : {};
  },
};
