// What is switched off here, and how to switch it on. Only an operator is shown this: a lookup's cause names no setting.
import type { Context } from "./context.ts";

export const COUNTS_ADVICE =
  "For a mirror of the public registry, set PKGSTATS_PUBLIC_STATS=on. For private packages, run pkgstats import-logs.";

export interface SwitchedOff {
  what: string;
  advice: string;
}

export const switchedOff = ({ upstreams: { downloads, github, osv } }: Context): SwitchedOff[] =>
  [
    !downloads && { what: "Public download counts", advice: COUNTS_ADVICE },
    !github && { what: "GitHub's stars, issues and release notes", advice: "Set PKGSTATS_GITHUB_URL." },
    !osv && { what: "OSV's advisories and malware reports", advice: "Set PKGSTATS_OSV_URL." },
  ].filter((each) => each !== false);
