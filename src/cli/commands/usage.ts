// pkgstats usage <name>[@<range>]
import { parseSpec } from "../../model/package/names.ts";
import { answerUsage } from "../../services/answers/saved-projects.ts";
import { savedProjects } from "../../services/project/saved.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { checked } from "../program/usage.ts";
import { work } from "../program/work.ts";
import { usageView } from "../views/saved-projects.ts";

export async function run(call: Call): Promise<void> {
  const typed = call.args.join("");
  const spec = checked(() => parseSpec(typed));
  const { answer, anySaved } = await work(call, "Reading saved projects", async (ctx) => {
    const answer = await answerUsage(ctx, spec);
    return { answer, anySaved: answer.projects.length > 0 || (await savedProjects(ctx).list()).length > 0 };
  });
  present(call.options, answer, (width) => usageView(answer, typed, anySaved, width));
}
