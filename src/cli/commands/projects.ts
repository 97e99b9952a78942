// pkgstats projects [name] [--delete]
import { parseProjectName } from "../../model/project/saved.ts";
import { answerProjects, toSavedProjectAnswer } from "../../services/answers/saved-projects.ts";
import { removeProject, savedProjects, withReport } from "../../services/project/saved.ts";
import { NO_DEADLINE } from "../../services/resources/deadline.ts";
import { paragraphs, present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { checked, UsageError } from "../program/usage.ts";
import { work } from "../program/work.ts";
import { projectView } from "../views/project.ts";
import { projectsView } from "../views/saved-projects.ts";

export async function run(call: Call<{ delete?: boolean; all?: boolean }>): Promise<void> {
  const { args, options } = call;
  const [typed] = args;
  if (typed === undefined) {
    if (options.delete) throw new UsageError("Name the project to delete.");
    const answer = await work(call, "Reading saved projects", answerProjects);
    return present(options, answer, (width) => projectsView(answer, Date.now(), width));
  }
  const name = checked(() => parseProjectName(typed));
  const absent = new Failure(`No project is saved as ${name}. Run pkgstats projects for the list.`);
  if (options.delete) {
    if (!(await work(call, "Deleting", (ctx) => removeProject(ctx, name)))) throw absent;
    return present(options, { saved: false }, paragraphs(`Deleted ${name}.`));
  }
  const answer = await work(call, "Checking dependencies", async (ctx) => {
    const saved = await savedProjects(ctx).get(name);
    if (!saved) throw absent;
    return toSavedProjectAnswer(await withReport(ctx, saved, NO_DEADLINE), ctx.now());
  });
  present(options, answer, (width) => projectView(answer, options.all ?? false, width));
}
