import * as Type from "typebox";
import { MAX_PROJECT_BYTES, parseProject } from "../../formats/project/project.ts";
import { readRules } from "../../formats/project/rules.ts";
import { fixText, isMinor, type Problem, problemLabel } from "../../model/project/problem.ts";
import type { Project } from "../../model/project/project.ts";
import { NO_RULES } from "../../model/project/rules.ts";
import type { ProjectAnswer } from "../../services/answers/project.ts";
import type { Context } from "../../services/context.ts";
import { gapsByCause } from "../../services/project/gate.ts";
import { judgeProject } from "../../services/project/project.ts";
import { scopeText, verdictOf } from "../../services/project/summary.ts";
import { NO_DEADLINE } from "../../services/resources/deadline.ts";
import { type Block, notChecked, quotedList } from "../markdown.ts";
import { defineTool, type Tool, text } from "../tool.ts";

/** Reads a project from disk, and runs `task` under that project's own registries. */
export type OpenProject = <T>(
  path: string,
  task: (ctx: Context, onDisk: { root: string; project: Project }) => Promise<T>,
) => Promise<T>;

const name = "check_project";
const PURPOSE =
  "Check a project's dependencies, indirect ones too, for advisories, malware and deprecations. Each problem comes with its fix.";

const omitDev = Type.Optional(Type.Boolean({ description: "Leave out what only development needs." }));

export const pathField = Type.Optional(
  text("The project's folder or lock file. By default the working folder."),
);

function problemLine(problem: Problem): string {
  const { version, dev, path, fix } = problem;
  const through = path.length > 1 ? `, through ${path.slice(0, -1).join(" > ")}` : "";
  const remedy = [fixText(problem), fix?.command && `\`${fix.command}\``].filter(Boolean).join(" ");
  return `${problem.name}@${version} (${dev ? "dev" : "production"}${through}). ${problemLabel(problem)}: ${problem.text}${remedy && `\n  Fix: ${remedy}`}`;
}

const blocksOf = (report: ProjectAnswer): Block[] => [
  `Verdict: ${verdictOf(report).text} Judged ${scopeText(report)}.`,
  notChecked([
    ...gapsByCause(report.unchecked).map((gap) => `${gap.names}: ${gap.text}`),
    ...report.notJudged.map((each) => `${each.name}, which comes from ${each.origin}`),
  ]),
  quotedList("Problems, worst first", report.problems.filter((each) => !isMinor(each)).map(problemLine)),
  quotedList(
    "Install scripts and duplicates",
    report.problems.filter(isMinor).map((each) => `${each.name}: ${each.text}`),
  ),
];

/** For a server, which reads no path of its own machine. */
export const uploadedProject = defineTool({
  name,
  description: PURPOSE,
  fields: {
    content: Type.String({
      description: "The text of a lock file of npm, pnpm, Yarn or Bun, or of a package.json. It is not kept.",
      maxLength: MAX_PROJECT_BYTES,
    }),
    omitDev,
  },
  async answer(ctx, { content, omitDev = false }) {
    const project = parseProject(Buffer.from(content));
    return blocksOf(await judgeProject(ctx, project, NO_DEADLINE, { rules: { ...NO_RULES, omitDev } }));
  },
});

export const localProject = (open: OpenProject): Tool =>
  defineTool({
    name,
    description: PURPOSE,
    fields: { path: pathField, omitDev },
    answer: (_ctx, { path = ".", omitDev = false }) =>
      open(path, async (ctx, { root, project }) =>
        blocksOf(
          await judgeProject(ctx, project, NO_DEADLINE, { rules: { ...(await readRules(root)), omitDev } }),
        ),
      ),
  });
