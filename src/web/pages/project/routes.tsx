import multipart from "@fastify/multipart";
import type { FastifyInstance } from "fastify";
import { MAX_PROJECT_BYTES, parseProject } from "../../../formats/project/project.ts";
import { InputError } from "../../../model/input-error.ts";
import { judgeProject, PROJECT_WAIT_MS } from "../../../services/project/project.ts";
import { deadlineIn } from "../../../services/resources/deadline.ts";
import { type Page, sendPage } from "../../http/page.tsx";
import { FILE_TOO_LARGE } from "../../http/reply/problem.ts";
import type { Forms } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";
import { ProjectForm, ProjectPage } from "./project.tsx";

// Room for the form around a file that is just within the limit.
const LARGEST_FORM = MAX_PROJECT_BYTES + 10_000;

const formPage = (props: Parameters<typeof ProjectForm>[0]): Page => ({
  status: props.error ? 400 : 200,
  title: "Check a project",
  description:
    "See which of a project's npm dependencies are vulnerable, deprecated, outdated or replaceable.",
  canonical: "/project",
  cachePolicy: "personal",
  body: <ProjectForm {...props} />,
});

/** Uploads are held in memory for the length of the request, and never written anywhere. */
export async function acceptUploads(app: FastifyInstance): Promise<void> {
  await app.register(multipart, {
    attachFieldsToBody: "keyValues",
    limits: { fileSize: LARGEST_FORM, fieldSize: LARGEST_FORM, files: 1, fields: 2 },
  });
}

export function projectRoutes(app: FastifyInstance, { get, tokenFor }: Forms, site: Site): void {
  get("/project", {}, (visit) => formPage({ token: tokenFor(visit) }));

  app.post("/project", {
    schema: { hide: true },
    bodyLimit: LARGEST_FORM,
    async onRequest({ headers }) {
      if (Number(headers["content-length"]) > LARGEST_FORM) throw FILE_TOO_LARGE;
    },
    async handler(request, reply) {
      const { file, text } = request.body as { file?: unknown; text?: unknown };
      const pasted = typeof text === "string" ? text : "";
      const bytes = Buffer.isBuffer(file) && file.length > 0 ? file : Buffer.from(pasted);
      try {
        if (bytes.length === 0) throw new InputError("Choose a file, or paste one.");
        const report = await judgeProject(site.ctx, parseProject(bytes), deadlineIn(PROJECT_WAIT_MS));
        return sendPage(site, reply, {
          title: report.name ?? "Your project",
          unlisted: true,
          cachePolicy: "personal",
          body: <ProjectPage report={report} />,
        });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return sendPage(
          site,
          reply,
          formPage({ token: tokenFor({ request, reply }), error: error.message, text: pasted }),
        );
      }
    },
  });
}
