// /projects and /projects/<name>.
import * as Type from "typebox";
import { parseProjectName } from "../../../model/project/saved.ts";
import { formatAge } from "../../../model/text/format.ts";
import { answerProjects, toSavedProjectAnswer } from "../../../services/answers/saved-projects.ts";
import { isDue, removeProject, savedProjects, withReport } from "../../../services/project/saved.ts";
import { noSuchProject } from "../../api/project.ts";
import { Pager } from "../../components/controls.tsx";
import { PostForm } from "../../components/post-form.tsx";
import { mayChange, requireAdmin } from "../../http/guards/access.ts";
import { requireProjectReader } from "../../http/guards/saved-projects.ts";
import { partsDeadline } from "../../http/page.tsx";
import { page } from "../../http/request/fields.ts";
import type { Forms } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";
import { ProjectReport, ReadingProgress } from "./report.tsx";
import { NewProblems, ProjectList, ProjectsAnswerLine } from "./saved.tsx";

const PROJECTS_ON_A_PAGE = 50;

export function savedProjectRoutes({ get, post, tokenFor }: Forms, { ctx }: Site): void {
  const { settings } = ctx;
  const personal = { unlisted: true, cachePolicy: "personal" } as const;

  get("/projects", { page }, async ({ request, query }) => {
    requireProjectReader(settings, request);
    const { projects } = await answerProjects(ctx);
    const shown = projects.slice((query.page - 1) * PROJECTS_ON_A_PAGE, query.page * PROJECTS_ON_A_PAGE);
    const body = (
      <>
        <div class="heading">
          <h1>Saved projects</h1>
          <p class="muted">Judged again every day</p>
          <a class="button" href="/project">
            Check a project
          </a>
        </div>
        {projects.length === 0 ? (
          <p class="empty">
            No project is saved. Give one a name when you <a href="/project">check it</a>, or run{" "}
            <code>pkgstats project --save &lt;name&gt;</code>.
          </p>
        ) : (
          <>
            <ProjectsAnswerLine projects={projects} />
            <ProjectList projects={shown} now={ctx.now()} />
          </>
        )}
        <Pager
          page={query.page}
          size={PROJECTS_ON_A_PAGE}
          total={projects.length}
          href={(next) => `/projects?page=${next}`}
        />
      </>
    );
    return { title: "Saved projects", ...personal, body };
  });

  get("/projects/*", {}, async (visit) => {
    requireProjectReader(settings, visit.request);
    if (visit.rest === "") return { redirect: "/projects", status: 301 };
    const stored = await savedProjects(ctx).get(parseProjectName(visit.rest));
    if (!stored) throw noSuchProject(visit.rest);
    const saved = await withReport(ctx, stored, partsDeadline());
    const now = ctx.now();
    const answer = toSavedProjectAnswer(saved, now);
    const { name, judgedAt, progress } = answer;
    const remove = mayChange(settings, visit.request) && (
      <PostForm
        action="/projects/delete"
        token={tokenFor(visit)}
        values={{ name }}
        button="Delete"
        confirm={`Delete ${name}, and the record of since when it has had each package?`}
      />
    );
    const body = (
      <ProjectReport title={name} report={answer} actions={remove}>
        <p class="muted">
          <a href="/projects">Saved</a> {formatAge(saved.savedAt, now)}
          {judgedAt && `, judged ${formatAge(judgedAt, now)}`}.{" "}
          {progress && <ReadingProgress {...progress} />}
        </p>
        <NewProblems problems={answer.newProblems} />
      </ProjectReport>
    );
    return {
      title: name,
      ...personal,
      loading: progress ? "essential" : isDue(ctx, saved) && "detail",
      body,
    };
  });

  post("/projects/delete", { name: Type.String() }, async ({ name }, { request }) => {
    requireAdmin(settings, request);
    await removeProject(ctx, parseProjectName(name));
    return { redirect: "/projects", status: 303 };
  });
}
