// A project's report as one comment on a pull request.
import { fixText, groupProblems, isMinor, type Problem, problemLabel } from "../../model/project/problem.ts";
import { formatDate, plural } from "../../model/text/format.ts";
import { markdownCode as code, markdownText as text } from "../../model/text/markdown.ts";
import type { ProjectAnswer } from "../../services/answers/project.ts";
import { gapsByCause } from "../../services/project/gate.ts";
import { scopeText, verdictOf } from "../../services/project/summary.ts";

// GitHub refuses a comment of more than 65,536 characters.
const ROOM = { problems: 36_000, other: 6000 };

/** As many whole items as fit, and a count of the rest. */
function fitted(items: readonly string[], room: number): string {
  let used = 0;
  const shown = items.filter((item) => {
    used += item.length;
    return used <= room;
  });
  const rest = items.length - shown.length;
  return [
    ...shown,
    ...(rest > 0 ? [`- And ${rest} more. Run \`pkgstats project --all\` for the list.`] : []),
  ].join("\n");
}

function findingLine(problem: Problem): string {
  const title = text(problem.text);
  const address = problem.url?.replace(
    /[()<>\s\\]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return `  - **${problemLabel(problem)}**: ${address ? `[${title}](${address})` : title}`;
}

function problemItem(group: readonly [Problem, ...Problem[]]): string {
  const [first] = group;
  const { name, version, dev, path, fix } = first;
  const through = path.length > 1 ? `, through ${path.slice(0, -1).map(code).join(" › ")}` : "";
  const fixed = fixText(first);
  return [
    `- ${code(`${name}@${version}`)} (${dev ? "dev" : "production"})${through}`,
    ...group.map(findingLine),
    ...(fixed ? [`  - Fix: ${text(fixed)}${fix?.command ? ` ${code(fix.command)}` : ""}`] : []),
  ].join("\n");
}

const folded = (title: string, items: readonly string[]): string | false =>
  items.length > 0 && `<details><summary>${title}</summary>\n\n${fitted(items, ROOM.other)}\n\n</details>`;

export function projectMarkdown(report: ProjectAnswer): string {
  const { name, problems, unchecked, ignored, notJudged, notes } = report;
  const minor = problems.filter(isMinor);
  const gaps = gapsByCause(unchecked).map((gap) => `- ${code(gap.names)}: ${text(gap.text)}`);
  const blocks = [
    `### Dependencies${name ? ` of ${code(name)}` : ""}`,
    `**${text(verdictOf(report).text)}**`,
    fitted(groupProblems(problems.filter((each) => !isMinor(each))).map(problemItem), ROOM.problems),
    gaps.length > 0 && `#### Could not be checked\n\n${fitted(gaps, ROOM.other)}`,
    folded(
      plural(minor.length, "install script or duplicate", "install scripts and duplicates"),
      minor.map((each) => `- ${code(each.name)}: ${text(each.text)}`),
    ),
    folded(
      `${ignored.length} ignored`,
      ignored.map(
        (each) =>
          `- ${code(each.name)} ${text(each.ids[0] ?? each.kind)}, until ${formatDate(each.expires)}: ${text(each.reason)}`,
      ),
    ),
    folded(
      `${notJudged.length} not judged`,
      notJudged.map((each) => `- ${code(each.name)} from ${code(each.origin)}`),
    ),
    [`Judged ${scopeText(report)}.`, ...notes.slice(0, 10)].map(text).join(" "),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
