// /project: check a file that is uploaded or pasted.

import { gzipSync } from "node:zlib";
import type { FastifyInstance } from "fastify";
import { MAX_PROJECT_BYTES } from "../../../formats/project/project.ts";
import { isGzip } from "../../../formats/text/decode.ts";
import { InputError } from "../../../model/input-error.ts";
import { NO_RULES } from "../../../model/project/rules.ts";
import { parseProjectName } from "../../../model/project/saved.ts";
import { links } from "../../../model/text/links.ts";
import { judgeProject } from "../../../services/project/project.ts";
import { saveProject } from "../../../services/project/saved.ts";
import { parseUpload } from "../../../services/project/upload.ts";
import { deadlineIn } from "../../../services/resources/deadline.ts";
import { refusalOf } from "../../components/field.tsx";
import { Notice } from "../../components/text.tsx";
import { mayChange, requireAdmin } from "../../http/guards/access.ts";
import { maySeeProjects } from "../../http/guards/saved-projects.ts";
import { type Outcome, type Page, sendOutcome } from "../../http/page.tsx";
import { FILE_TOO_LARGE } from "../../http/reply/problem.ts";
import type { Forms, Sent } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";
import { ProjectForm, type ProjectFormState, ResendForm } from "./form.tsx";
import { ProjectReport } from "./report.tsx";
import { savedProjectRoutes } from "./saved-routes.tsx";
import { LARGEST_FORM } from "./uploads.ts";

export { acceptUploads } from "./uploads.ts";

/** After this, the page shows what is known and how far the reading has come. */
const PAGE_WAIT_MS = 5000;

const textOf = (field: unknown): string => (typeof field === "string" ? field : "");

export function projectRoutes(app: FastifyInstance, forms: Forms, site: Site): void {
  const { ctx } = site;
  const { settings } = ctx;
  const { get, tokenFor } = forms;

  const formPage = (sent: Sent, state: ProjectFormState = {}, status = state.error ? 400 : 200): Page => ({
    status,
    title: "Check a project",
    description:
      "See what is vulnerable, malicious or deprecated in all that an npm, pnpm, Yarn or Bun project installs.",
    canonical: "/project",
    cachePolicy: "personal",
    body: (
      <ProjectForm
        {...state}
        token={tokenFor(sent)}
        maySee={maySeeProjects(settings, sent.request)}
        maySave={mayChange(settings, sent.request)}
      />
    ),
  });

  const tooLarge = (sent: Sent, field: "file" | "text", state?: ProjectFormState): Page =>
    formPage(sent, { ...state, error: { field, message: FILE_TOO_LARGE.message } }, 413);

  async function check(sent: Sent): Promise<Outcome> {
    const { file, ...fields } = (sent.request.body ?? {}) as Record<string, unknown>;
    const state = {
      text: textOf(fields.text),
      save: textOf(fields.save).trim(),
      omitDev: fields.omit === "dev",
    };
    const resent = Buffer.from(textOf(fields.resent), "base64");
    const upload = Buffer.isBuffer(file) && file.length > 0 ? file : resent.length > 0 ? resent : null;
    const bytes = upload ?? Buffer.from(state.text);
    let field: "file" | "text" | "save" = upload ? "file" : "text";
    if (bytes.length > MAX_PROJECT_BYTES)
      return tooLarge(sent, field, upload ? state : { ...state, text: "" });
    const readBoth = upload && state.text.trim() !== "";
    const which = readBoth ? "The uploaded file was read, not the pasted text." : null;
    try {
      if (bytes.length === 0) throw new InputError("Choose a file, or paste one.");
      const parsed = await parseUpload(ctx, bytes);
      const project = { ...parsed, notes: which && state.save ? [which, ...parsed.notes] : parsed.notes };
      const rules = { ...NO_RULES, omitDev: state.omitDev };
      if (state.save) {
        requireAdmin(settings, sent.request);
        field = "save";
        const { name } = await saveProject(
          ctx,
          parseProjectName(state.save),
          project,
          state.omitDev ? rules : undefined,
        );
        return { redirect: links.project(name), status: 303 };
      }
      const report = await judgeProject(ctx, project, deadlineIn(PAGE_WAIT_MS), { rules });
      const title = report.name ?? "Your project";
      const another = (
        <a class="button" href="/project">
          Check another
        </a>
      );
      // The file travels with the page, so the server keeps nothing and any replica can go on with it.
      const packed = (): string => (isGzip(bytes) ? bytes : gzipSync(bytes)).toString("base64");
      const body = (
        <ProjectReport title={title} report={report} actions={another}>
          {which && <Notice>{which}</Notice>}
          {report.progress && (
            <ResendForm
              token={tokenFor(sent)}
              values={{
                resent: packed(),
                omit: state.omitDev ? "dev" : undefined,
                text: which ? "…" : undefined,
              }}
              progress={report.progress}
            />
          )}
        </ProjectReport>
      );
      return { title, unlisted: true, cachePolicy: "personal", body };
    } catch (error) {
      const message = [refusalOf(error, "").message, field === "file" && which].filter(Boolean).join(" ");
      return formPage(sent, { ...state, error: { field, message } });
    }
  }

  get("/project", {}, (visit) => formPage(visit));

  app.post("/project", {
    schema: { hide: true },
    bodyLimit: MAX_PROJECT_BYTES,
    async onRequest(request, reply) {
      if (Number(request.headers["content-length"]) > LARGEST_FORM)
        return sendOutcome(site, reply, tooLarge({ request, reply }, "file"));
    },
    handler: async (request, reply) => sendOutcome(site, reply, await check({ request, reply })),
  });

  savedProjectRoutes(forms, site);
}
