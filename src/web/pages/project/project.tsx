import type { VNode } from "preact";
import { formatCount, plural } from "../../../model/text/format.ts";
import type { JudgedDependency, ProjectReport } from "../../../services/project/project.ts";
import { Columns, Table } from "../../components/controls.tsx";
import { AdvisoryList, DependencyFindings, DependencyName } from "../../components/dependency-checks.tsx";
import { Figure } from "../../components/figures.tsx";
import { TOKEN_FIELD } from "../../components/post-form.tsx";
import { Compact, Notice, Outside, Tag, Unknown } from "../../components/text.tsx";

export const ProjectForm = ({
  token,
  error,
  text,
}: {
  token: string;
  error?: string;
  text?: string;
}): VNode => (
  <div class="narrow">
    <h1>Check a project</h1>
    <p class="lead">
      See which of a project's dependencies are vulnerable, deprecated, behind or replaceable. A lock file
      gives exact versions, workspaces and indirect dependencies too.
    </p>
    {error && <Notice tone="bad">{error}</Notice>}
    <form method="post" action="/project" enctype="multipart/form-data" class="stack">
      <input type="hidden" name={TOKEN_FIELD} value={token} />
      <label>
        Upload a package.json or package-lock.json, up to 20&nbsp;MB
        <input type="file" name="file" accept=".json,application/json" />
      </label>
      <label>
        Or paste one
        <textarea name="text" rows={12} spellcheck={false}>
          {text}
        </textarea>
      </label>
      <p class="row">
        <button type="submit" class="primary" ujs-disable-with="Checking…">
          Check
        </button>
        <span class="muted">
          The file is not kept. In a terminal or CI, use <code>pkgstats project</code>.
        </span>
      </p>
    </form>
  </div>
);

function Row({ dependency }: { dependency: JudgedDependency }): VNode {
  const { kind, spec, version, latest, replacement, downloads, workspaces } = dependency;
  return (
    <tr>
      <DependencyName check={dependency} />
      <td class="muted">{[kind, ...workspaces].join(", ")}</td>
      <td class="version">{version ?? spec}</td>
      <td class="version">{latest}</td>
      <td class="figure">
        {typeof downloads?.month === "number" ? <Compact count={downloads.month} /> : <Unknown />}
      </td>
      <td class="findings">
        <DependencyFindings check={dependency} />
        {replacement && (
          <p>
            <Tag>replaceable</Tag>{" "}
            {replacement.url ? (
              <Outside href={replacement.url}>{replacement.text}</Outside>
            ) : (
              replacement.text
            )}
          </p>
        )}
      </td>
    </tr>
  );
}

/** A count that does not pass for complete while some dependencies are `unknown`. */
function Tally({ found, unknown }: { found: number; unknown: number }): VNode {
  if (unknown === 0) return <>{formatCount(found)}</>;
  return found > 0 ? <>at least {formatCount(found)}</> : <Unknown>unchecked</Unknown>;
}

export function ProjectPage({ report }: { report: ProjectReport }): VNode {
  const { name, source, notes, dependencies, indirect, unaudited } = report;
  const count = (test: (dependency: JudgedDependency) => unknown): number => dependencies.filter(test).length;
  const unknown = count(({ status }) => status === "pending" || status === "unchecked");
  const advisories = dependencies.reduce(
    (sum, each) => sum + (each.advisories?.length ?? 0),
    indirect.advisories.length,
  );
  return (
    <>
      <div class="heading">
        <h1>{name ?? "Your project"}</h1>
        <p class="muted">
          {plural(dependencies.length, "direct dependency", "direct dependencies")}
          {source === "lockfile"
            ? ` and ${formatCount(indirect.total)} indirect, as locked`
            : ", as a fresh install would pick them"}
        </p>
        <a class="button" href="/project">
          Check another
        </a>
      </div>
      <dl class="figures panel">
        <Figure label="Advisories">
          <Tally found={advisories} unknown={unaudited} />
        </Figure>
        <Figure label="Deprecated">
          <Tally found={count((each) => each.deprecated)} unknown={unknown} />
        </Figure>
        <Figure label="A major behind">
          <Tally found={count((each) => each.lag === "major")} unknown={unknown} />
        </Figure>
        <Figure label="Replaceable">{formatCount(count((each) => each.replacement))}</Figure>
      </dl>
      {notes.map((note) => (
        <Notice>{note}</Notice>
      ))}
      {dependencies.some(({ status }) => status === "pending") && (
        <Notice tone="warn">
          Some dependencies are still being fetched. Send the file again in a moment for the rest.
        </Notice>
      )}
      {unaudited > 0 && (
        <Notice tone="warn">
          Advisories could not be checked for {plural(unaudited, "dependency", "dependencies")}.
        </Notice>
      )}
      {dependencies.length === 0 ? (
        <p class="empty">It has no dependencies.</p>
      ) : (
        <Table label="Direct dependencies">
          <Columns names={["Package", "Kind", "Current", "Latest", " 30 days", "Findings"]} />
          <tbody>
            {dependencies.map((dependency) => (
              <Row dependency={dependency} />
            ))}
          </tbody>
        </Table>
      )}
      {indirect.advisories.length > 0 && (
        <section>
          <h2>Advisories in indirect dependencies</h2>
          <AdvisoryList advisories={indirect.advisories} />
        </section>
      )}
    </>
  );
}
