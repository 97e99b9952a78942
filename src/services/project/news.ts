// The new problems of saved projects, as lines of the digest.
import type { PackageName } from "../../model/package/names.ts";
import { fixText, problemLabel, worstProblemFirst } from "../../model/project/problem.ts";
import { recentNews } from "../../model/project/saved.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { createRedactor } from "../bot/redact.ts";
import type { Context } from "../context.ts";
import { savedProjects } from "./saved.ts";

/** What cannot be shown to be public is withheld. */
const orWithheld = (check: Promise<boolean>): Promise<boolean> =>
  check.catch((error: unknown) => {
    if (error instanceof UpstreamError) return false;
    throw error;
  });

/** The last week's, worst first. A webhook is an outside service, so no private package is named. */
export async function projectDigestLines(ctx: Context): Promise<string[]> {
  const news = (await savedProjects(ctx).list()).flatMap(({ name: project, summary }) =>
    recentNews(summary, ctx.now()).map((problem) => ({ ...problem, project })),
  );
  const redactor = createRedactor(ctx);
  const lines: string[] = [];
  for (const problem of news.sort(worstProblemFirst)) {
    const { project, name, version, dev, text } = problem;
    const told = [`${name} ${version}: ${text}`, fixText(problem)].filter(Boolean).join(" — ");
    const isPublic =
      (await orWithheld(redactor.isPublic(name as PackageName))) &&
      (await orWithheld(redactor.namesOnlyPublic(told)));
    lines.push(
      `Project ${project} (new, ${problemLabel(problem)}${dev ? ", dev" : ""}): ${isPublic ? told : "see its page"}`,
    );
  }
  return lines;
}
