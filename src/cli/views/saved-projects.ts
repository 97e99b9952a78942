import { pathText, problemLabel } from "../../model/project/problem.ts";
import { formatAge, formatDate } from "../../model/text/format.ts";
import type { ProjectsAnswer, UsageAnswer } from "../../services/answers/saved-projects.ts";
import { wrapped } from "../output/layout.ts";
import { type Column, table } from "../output/table.ts";
import { dim, joined, type Line, stacked, strong } from "../output/text.ts";
import { bullet, bySeverity } from "./figures.ts";
import { verdictText } from "./project.ts";

const NONE_SAVED = "No project is saved. Start with: pkgstats project --save <name>";

export function projectsView({ projects }: ProjectsAnswer, now: number, width: number): Line[] {
  if (projects.length === 0) return wrapped(NONE_SAVED, width);
  return stacked(
    ...projects.map(({ name, savedAt, judgedAt, verdict, newProblems }) => [
      ...wrapped(
        joined([
          strong(name),
          dim(`saved ${formatAge(savedAt, now)}`),
          dim(judgedAt ? `judged ${formatAge(judgedAt, now)}` : "not judged yet"),
        ]),
        width,
      ),
      ...wrapped(verdict && verdictText(verdict), width),
      ...newProblems.flatMap((each) =>
        bullet(
          [
            bySeverity(each.severity, `new, ${problemLabel(each)}: `),
            `${each.name} ${each.version}: ${each.text}`,
          ],
          width,
        ),
      ),
    ]),
  );
}

const COLUMNS: Column<UsageAnswer["projects"][number]>[] = [
  { title: "Project", cell: ({ name }) => strong(name) },
  { title: "Version", cell: ({ version }) => version },
  { title: "Kind", cell: ({ dev }) => (dev ? dim("dev") : "production"), spare: 1 },
  { title: "Since", cell: ({ since }) => formatDate(since), spare: 2 },
  {
    title: "Through",
    cell: ({ path }) => (path.length > 1 ? pathText({ path: path.slice(0, -1) }) : dim("direct")),
  },
];

export const usageView = (
  { projects }: UsageAnswer,
  typed: string,
  anySaved: boolean,
  width: number,
): Line[] =>
  projects.length > 0
    ? table(projects, { columns: COLUMNS }, width)
    : wrapped(anySaved ? `No saved project installs ${typed}.` : NONE_SAVED, width);
