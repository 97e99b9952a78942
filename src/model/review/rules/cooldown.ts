// A release so young that nobody has had time to notice anything wrong with it.
import { DAY_MS } from "../../day.ts";
import { formatAge, formatDate, plural } from "../../text/format.ts";
import { aFinding } from "../finding.ts";
import type { Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

export const cooldownRule: Rule<Pick<VersionChange, "to" | "now" | "cooldownDays">> = {
  level: "risk",
  check({ to: { published }, now, cooldownDays }) {
    if (cooldownDays === 0) return {};
    if (!published) return { unchecked: ["The release's age was not checked. The registry gives no date."] };
    const ends = Date.parse(published) + cooldownDays * DAY_MS;
    if (now >= ends) return {};
    const days = Number.isInteger(cooldownDays) ? plural(cooldownDays, "day") : `${cooldownDays} days`;
    const text = `It was published ${formatAge(published, now)}. The cooldown of ${days} ends on ${formatDate(new Date(ends).toISOString())}.`;
    return { findings: [aFinding("too-new", "risk", text)] };
  },
};
