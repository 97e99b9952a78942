// An `engines` range that shuts out a version which it let in.
import { aFinding, code } from "../finding.ts";
import { firstDropped, isRange } from "../ranges.ts";
import type { Rule } from "../rule.ts";
import type { InterfaceChange } from "../version-change.ts";

// Nothing runs on less, so a first `>=0.10` takes nothing away.
const UNSTATED = ">=1";

export const enginesRule: Rule<InterfaceChange> = {
  level: "breaking",
  check({ from, to }) {
    const old = new Map(from.engines);
    const changed = to.engines.filter(([name, range]) => old.get(name) !== range);
    const findings = changed.flatMap(([name, after]) => {
      const before = old.get(name);
      if (firstDropped(before !== undefined && isRange(before) ? before : UNSTATED, after) === null)
        return [];
      const was = before === undefined ? "It named no version before." : `It ran on ${code(before)}.`;
      return aFinding("engines-raised", "breaking", `It needs ${name} ${code(after)}. ${was}`, {
        symbol: name,
        file: "package.json",
        before: before ?? "*",
        after,
      });
    });
    const unread = changed.filter(([, range]) => !isRange(range));
    return {
      findings,
      unchecked: unread.map(([name, range]) => `The ${name} engine ${code(range)} is not a range.`),
    };
  },
};
