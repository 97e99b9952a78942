// A target version that its author has deprecated.
import { aFinding } from "../finding.ts";
import type { Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

export const deprecationRule: Rule<Pick<VersionChange, "to">> = {
  level: "note",
  check: ({ to }) =>
    to.deprecated
      ? {
          findings: [aFinding("version-deprecated", "note", `${to.version} is deprecated: ${to.deprecated}`)],
        }
      : {},
};
