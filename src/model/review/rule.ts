// What a review's rule is: evidence in, findings and gaps out.
import { causeOf, type Lookup, type NotFound, unlessOutdated } from "../lookup.ts";
import type { Finding, FindingLevel } from "./finding.ts";

export interface RuleResult {
  findings?: Finding[];
  /** What it could not look at, in sentences. */
  unchecked?: string[];
  /** An outage or a limit kept it from checking, so a gate may not pass. */
  failed?: boolean;
}

export interface Rule<Evidence> {
  /** The worst that it can find. */
  level: FindingLevel;
  check(evidence: Evidence): RuleResult;
}

/** `what` completes "… not checked", as in `Advisories were`. What is switched off is a gap, but no failure. */
export const notChecked = (what: string, lookup: NotFound): RuleResult => ({
  unchecked: [`${what} not checked. ${causeOf(lookup)}`],
  failed: lookup.status !== "off",
});

/** Nothing, if `lookup` is a current answer. */
export function gapIn(what: string, lookup: Lookup<unknown>): RuleResult {
  const latest = unlessOutdated(lookup);
  return latest.status === "found" ? {} : notChecked(what, latest);
}
