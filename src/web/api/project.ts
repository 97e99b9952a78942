import { parseProject } from "../../formats/project/project.ts";
import { ProjectAnswer } from "../../services/answers/project.ts";
import { judgeProject, PROJECT_WAIT_MS } from "../../services/project/project.ts";
import { deadlineIn } from "../../services/resources/deadline.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Maintainers";

export function projectApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group,
    method: "POST",
    path: "/project",
    summary: "Judge a project's dependencies",
    body: "A package.json or package-lock.json, of up to 20 MB. It is not kept.",
    answer: ProjectAnswer,
    async handle({ request }) {
      const project = parseProject((request.body as Buffer | undefined) ?? Buffer.alloc(0));
      return {
        value: await judgeProject(ctx, project, deadlineIn(PROJECT_WAIT_MS)),
        cachePolicy: "personal",
      };
    },
  });
}
