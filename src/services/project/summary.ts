// A project's report in a sentence, the same on the site, in the terminal and in a pull request.

import { SEVERITIES } from "../../model/package/advisory.ts";
import { isMinor, isVulnerability } from "../../model/project/problem.ts";
import type { Verdict } from "../../model/project/saved.ts";
import { formatCount, plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { ProjectAnswer } from "../answers/project.ts";

export function verdictOf({ problems, unchecked, ignored, notJudged, progress }: ProjectAnswer): Verdict {
  const advisories = problems.filter(({ kind }) => kind === "advisory");
  const malware = problems.filter(({ kind }) => kind === "malware").length;
  const others = problems.filter((each) => !isVulnerability(each) && !isMinor(each)).length;
  const tally = SEVERITIES.toReversed().flatMap((severity) => {
    const count = advisories.filter((each) => each.severity === severity).length;
    return count > 0 ? [`${formatCount(count)} ${severity}`] : [];
  });
  const found = [
    ...(malware > 0 ? [plural(malware, "malware report")] : []),
    ...(advisories.length > 0
      ? [`${plural(advisories.length, "advisory", "advisories")} (${tally.join(", ")})`]
      : []),
    ...(others > 0 ? [plural(others, malware + advisories.length > 0 ? "other problem" : "problem")] : []),
  ];
  const names = new Set(unchecked.map(({ name }) => name)).size;
  const none =
    ignored.length > 0 ? "No advisory stands, apart from what is ignored." : "No advisory is known.";
  const sentences = [
    found.length > 0 && `Found ${listInWords(found)}.`,
    progress && "Still checking, so this is not the whole answer yet.",
    !progress && names > 0 && `${plural(names, "dependency", "dependencies")} could not be checked.`,
    !progress && names + malware + advisories.length === 0 && none,
    notJudged.length > 0 && `Not judged: ${formatCount(notJudged.length)} from git, a URL or a folder.`,
  ];
  const isBad = problems.some(({ severity }) => severity === "high" || severity === "critical");
  return {
    tone: isBad ? "bad" : progress || found.length + names > 0 ? "warn" : "good",
    text: sentences.filter(Boolean).join(" "),
  };
}

/** What was judged: `12 direct dependencies and 300 indirect, as locked by pnpm`. */
export function scopeText({ dependencies, indirect, source, manager, omitted }: ProjectAnswer): string {
  const how = source === "lockfile" ? `as locked by ${manager}` : "as a fresh install would pick them";
  const without = omitted.length > 0 ? ", without development dependencies" : "";
  return `${plural(dependencies.length, "direct dependency", "direct dependencies")} and ${formatCount(indirect.total)} indirect, ${how}${without}`;
}

/** A row that has nothing to say folds away. */
export const isQuiet = (row: ProjectAnswer["dependencies"][number]): boolean =>
  row.status === "checked" &&
  row.advisories?.length === 0 &&
  !row.deprecated &&
  row.lag !== "major" &&
  !row.replacement;
