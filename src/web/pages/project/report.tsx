// A project's report: the verdict, then the problems, then the direct dependencies.

import type { ComponentChildren, VNode } from "preact";
import { isMinor } from "../../../model/project/problem.ts";
import { asOfText } from "../../../model/search/summary.ts";
import { formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { ProjectAnswer } from "../../../services/answers/project.ts";
import { gapsByCause } from "../../../services/project/gate.ts";
import { isQuiet, scopeText, verdictOf } from "../../../services/project/summary.ts";
import { Columns, Table } from "../../components/controls.tsx";
import { DependencyFindings, DependencyName } from "../../components/dependency-checks.tsx";
import { Answer, Compact, ExternalLink, Notice, Tag, Unknown } from "../../components/text.tsx";
import { ProblemList } from "./problems.tsx";

type Dependency = ProjectAnswer["dependencies"][number];

function Row({ dependency }: { dependency: Dependency }): VNode {
  const { kind, spec, version, latest, lag, replacement, downloads, workspaces } = dependency;
  const asOf = asOfText(downloads);
  return (
    <tr>
      <DependencyName check={dependency} />
      <td class="muted">{[kind, ...workspaces].join(", ")}</td>
      <td class="version">{version ?? spec}</td>
      <td class="version">
        {lag && dependency.package ? (
          <a href={links.diff(dependency.package, version, latest)} rel="nofollow" title="Review the upgrade">
            {latest}
          </a>
        ) : (
          latest
        )}
      </td>
      <td class="figure">
        {typeof downloads?.month === "number" ? <Compact count={downloads.month} /> : <Unknown />}
        {asOf && <small class="muted"> {asOf}</small>}
      </td>
      <td class="findings">
        <DependencyFindings check={dependency} />
        {replacement && (
          <p>
            <Tag>replaceable</Tag>{" "}
            {replacement.url ? (
              <ExternalLink href={replacement.url}>{replacement.text}</ExternalLink>
            ) : (
              replacement.text
            )}
          </p>
        )}
      </td>
    </tr>
  );
}

const Rows = ({ label, rows }: { label: string; rows: readonly Dependency[] }): VNode => (
  <Table label={label}>
    <Columns names={["Package", "Kind", "Current", "Latest", " 30 days", "Findings"]} />
    <tbody>
      {rows.map((dependency) => (
        <Row dependency={dependency} />
      ))}
    </tbody>
  </Table>
);

const Folded = ({
  count,
  title,
  children,
}: {
  count: number;
  title: string;
  children: ComponentChildren;
}): VNode | null =>
  count === 0 ? null : (
    <details class="folded">
      <summary>
        {title} <span class="muted">{formatCount(count)}</span>
      </summary>
      {children}
    </details>
  );

export const ReadingProgress = ({ done, total }: { done: number; total: number }): VNode => (
  <>
    <progress value={done} max={Math.max(total, 1)} aria-label="Packages read" /> Read {formatCount(done)} of{" "}
    {plural(total, "package")} so far.
  </>
);

interface Props {
  title: string;
  report: ProjectAnswer;
  /** Beside the heading. */
  actions: ComponentChildren;
  /** Between the verdict and the problems. */
  children?: ComponentChildren;
}

export function ProjectReport({ title, report, actions, children }: Props): VNode {
  const { problems, unchecked, ignored, notJudged, notes, dependencies } = report;
  const verdict = verdictOf(report);
  const major = problems.filter((each) => !isMinor(each));
  const [loud, quiet] = [dependencies.filter((row) => !isQuiet(row)), dependencies.filter(isQuiet)];
  const minor = (["install-script", "duplicate"] as const).map((kind) =>
    problems.filter((each) => isMinor(each) && each.kind === kind),
  );
  return (
    <>
      <div class="heading">
        <h1>{title}</h1>
        <p class="muted">{scopeText(report)}</p>
        {actions}
      </div>
      <Answer tone={verdict.tone}>{verdict.text}</Answer>
      {children}
      {notes.map((note) => (
        <Notice>{note}</Notice>
      ))}
      {major.length > 0 && (
        <section>
          <h2>Problems, worst first</h2>
          <ProblemList problems={major} />
        </section>
      )}
      {unchecked.length > 0 && (
        <section>
          <h2>{report.progress ? "Not checked yet" : "Could not be checked"}</h2>
          <ul class="lines">
            {gapsByCause(unchecked).map(({ names, text }) => (
              <li>
                <strong>{names}</strong>: {text}
              </li>
            ))}
          </ul>
        </section>
      )}
      {dependencies.length === 0 && <p class="empty">It has no direct dependencies.</p>}
      {loud.length > 0 && (
        <section>
          <h2>Direct dependencies to look at</h2>
          <Rows label="Direct dependencies to look at" rows={loud} />
        </section>
      )}
      {minor.map((some, index) => (
        <Folded
          count={some.length}
          title={index === 0 ? "Install scripts in indirect packages" : "Duplicates"}
        >
          <ProblemList problems={some} />
        </Folded>
      ))}
      <Folded count={ignored.length} title="Ignored">
        <ul class="lines">
          {ignored.map(({ name, version, text, reason, expires }) => (
            <li>
              <strong>{name}</strong> {version}: {text}{" "}
              <span class="muted">
                Until {formatDate(expires)}: {reason}
              </span>
            </li>
          ))}
        </ul>
      </Folded>
      <Folded count={notJudged.length} title="Not judged: from git, a URL or a folder">
        <ul class="lines">
          {notJudged.map(({ name, origin }) => (
            <li>
              <strong>{name}</strong> {origin}
            </li>
          ))}
        </ul>
      </Folded>
      <Folded count={quiet.length} title="Other direct dependencies">
        <Rows label="Other direct dependencies" rows={quiet} />
      </Folded>
      {report.lookalikesUnchecked && (
        <p class="muted">
          <small>Lookalike names were checked only against the packages that this site has counted.</small>
        </p>
      )}
    </>
  );
}
