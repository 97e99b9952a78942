import type { VNode } from "preact";
import { Hidden } from "../../components/controls.tsx";
import { FieldMessage, invalidIf } from "../../components/field.tsx";
import { TOKEN_FIELD } from "../../components/post-form.tsx";
import { ReadingProgress } from "./report.tsx";

export interface ProjectFormState {
  /** Why the input was refused, and the field that held it. */
  error?: { field: "file" | "text" | "save"; message: string };
  text?: string;
  /** The name to save it under. */
  save?: string;
  omitDev?: boolean;
}

interface Props extends ProjectFormState {
  token: string;
  /** What this visitor may do with saved projects. */
  maySee: boolean;
  maySave: boolean;
}

export function ProjectForm({ token, error, text, save, omitDev, maySee, maySave }: Props): VNode {
  const messageFor = (field: string): string | undefined =>
    error?.field === field ? error.message : undefined;
  return (
    <div class="narrow">
      <div class="heading">
        <h1>Check a project</h1>
        {maySee && (
          <a class="button" href="/projects">
            Saved projects
          </a>
        )}
      </div>
      <p class="lead">
        See what is vulnerable, malicious or deprecated in all that a project installs, worst first and with
        the fix.
      </p>
      <form method="post" action="/project" enctype="multipart/form-data" class="stack">
        <Hidden values={{ [TOKEN_FIELD]: token }} />
        <label>
          Upload a package-lock.json, pnpm-lock.yaml, yarn.lock, bun.lock or package.json, up to 20&nbsp;MB
          <input type="file" name="file" {...invalidIf(messageFor("file"), "file")} />
        </label>
        <FieldMessage name="file" message={messageFor("file")} />
        <label>
          Or paste one
          <textarea name="text" rows={7} spellcheck={false} {...invalidIf(messageFor("text"), "text")}>
            {text}
          </textarea>
        </label>
        <FieldMessage name="text" message={messageFor("text")} />
        {maySave && (
          <label>
            To keep it and have it judged daily, give it a name
            <input
              name="save"
              value={save}
              autocapitalize="none"
              spellcheck={false}
              {...invalidIf(messageFor("save"), "save")}
            />
          </label>
        )}
        <FieldMessage name="save" message={messageFor("save")} />
        <label class="tick">
          <input type="checkbox" name="omit" value="dev" checked={omitDev} /> Leave out development
          dependencies
        </label>
        <p class="row">
          <button type="submit" class="primary" ujs-disable-with="Checking…">
            Check
          </button>
          <span class="muted">
            {maySave ? "Without a name, the" : "The"} file is not kept. In a terminal or CI, use{" "}
            <code>pkgstats project</code>.
          </span>
        </p>
      </form>
    </div>
  );
}

/** Script sends it unseen until the report is whole. */
export const ResendForm = ({
  token,
  values,
  progress,
}: {
  token: string;
  values: Record<string, string | undefined>;
  progress: { done: number; total: number };
}): VNode => (
  <form method="post" action="/project" enctype="multipart/form-data" class="row" data-resend>
    <Hidden values={{ [TOKEN_FIELD]: token, ...values }} />
    <span>
      <ReadingProgress {...progress} />
    </span>
    <button type="submit">Show what has come since</button>
  </form>
);
