import type { FastifyRequest } from "fastify";
import * as Type from "typebox";
import { parseSpec } from "../../model/package/names.ts";
import type { Project } from "../../model/project/project.ts";
import { NO_RULES } from "../../model/project/rules.ts";
import { parseProjectName } from "../../model/project/saved.ts";
import { ProjectAnswer } from "../../services/answers/project.ts";
import {
  answerProjects,
  answerUsage,
  ProjectsAnswer,
  SavedProjectAnswer,
  toSavedProjectAnswer,
  UsageAnswer,
} from "../../services/answers/saved-projects.ts";
import { Flag } from "../../services/answers/schemas.ts";
import { judgeProject, PROJECT_WAIT_MS } from "../../services/project/project.ts";
import {
  removeProject,
  type Saved,
  savedProjects,
  saveProject,
  withReport,
} from "../../services/project/saved.ts";
import { parseUpload } from "../../services/project/upload.ts";
import { deadlineIn } from "../../services/resources/deadline.ts";
import { requireAdmin } from "../http/guards/access.ts";
import { requireProjectReader } from "../http/guards/saved-projects.ts";
import { Problem } from "../http/reply/problem.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Projects";
const FILE = "A lock file of npm, pnpm, Yarn or Bun, or a package.json, of up to 20 MB.";
const cachePolicy = "personal";

const omit = Type.Optional(Type.Enum(["dev"], { description: "Leave out what only development needs." }));

export const noSuchProject = (name: string): Problem => new Problem(404, `No project is saved as ${name}.`);

export function projectApi(route: ApiRoute, { ctx }: Site): void {
  const { settings } = ctx;
  const uploaded = ({ body }: FastifyRequest): Promise<Project> =>
    parseUpload(ctx, (body as Buffer | undefined) ?? Buffer.alloc(0));
  const answerSaved = async (saved: Saved): Promise<SavedProjectAnswer> =>
    toSavedProjectAnswer(await withReport(ctx, saved, deadlineIn(PROJECT_WAIT_MS)), ctx.now());

  route({
    group,
    method: "POST",
    formerGroup: "Maintainers",
    path: "/project",
    summary: "Judge a project's dependencies",
    query: { omit },
    body: `${FILE} It is not kept.`,
    answer: ProjectAnswer,
    async handle({ request, query }) {
      const rules = { ...NO_RULES, omitDev: query.omit === "dev" };
      return {
        value: await judgeProject(ctx, await uploaded(request), deadlineIn(PROJECT_WAIT_MS), { rules }),
        cachePolicy,
      };
    },
  });

  route({
    group,
    path: "/projects",
    summary: "The saved projects, with their new problems",
    answer: ProjectsAnswer,
    async handle({ request }) {
      requireProjectReader(settings, request);
      return { value: await answerProjects(ctx), cachePolicy };
    },
  });

  route({
    group,
    path: "/projects/{project}",
    summary: "A saved project's report",
    answer: SavedProjectAnswer,
    async handle({ rest, request }) {
      requireProjectReader(settings, request);
      const saved = await savedProjects(ctx).get(parseProjectName(rest));
      if (!saved) throw noSuchProject(rest);
      return { value: await answerSaved(saved), cachePolicy };
    },
  });

  route({
    group,
    method: "PUT",
    path: "/projects/{project}",
    summary: "Save a project, and judge it",
    body: FILE,
    answer: SavedProjectAnswer,
    async handle({ rest, request }) {
      requireAdmin(settings, request);
      return {
        value: await answerSaved(await saveProject(ctx, parseProjectName(rest), await uploaded(request))),
        cachePolicy,
      };
    },
  });

  route({
    group,
    method: "DELETE",
    path: "/projects/{project}",
    summary: "Delete a saved project",
    answer: Type.Object({ saved: Flag }),
    async handle({ rest, request }) {
      requireAdmin(settings, request);
      await removeProject(ctx, parseProjectName(rest));
      return { value: { saved: false }, cachePolicy };
    },
  });

  route({
    group,
    path: "/usage/{spec}",
    summary: "Which saved projects install a package, through what, and since when",
    answer: UsageAnswer,
    async handle({ rest, request }) {
      requireProjectReader(settings, request);
      return { value: await answerUsage(ctx, parseSpec(rest)), cachePolicy };
    },
  });
}
