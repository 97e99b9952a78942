// Saved projects on other pages: their list, their news, and which of them use a package.
import type { VNode } from "preact";
import { formatAge, formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { ProjectsAnswer, UsageAnswer } from "../../../services/answers/saved-projects.ts";
import { Columns, Table } from "../../components/controls.tsx";
import { Answer, Tag, Unknown } from "../../components/text.tsx";
import { ProblemTag, Through } from "./problems.tsx";

type Listing = ProjectsAnswer["projects"][number];

const MOST = { news: 5, onWatchlist: 10, uses: 100 };

export const NewProblems = ({ problems }: { problems: Listing["newProblems"] }): VNode => (
  <>
    {problems.slice(0, MOST.news).map((problem) => (
      <p>
        <Tag tone="warn">new {formatDate(problem.since)}</Tag> <ProblemTag problem={problem} /> {problem.name}{" "}
        {problem.version}: {problem.text}
      </p>
    ))}
    {problems.length > MOST.news && (
      <p class="muted">And {plural(problems.length - MOST.news, "more new problem")}.</p>
    )}
  </>
);

/** Says nothing when no project is known to be in trouble: each row then tells how much was checked. */
export function ProjectsAnswerLine({ projects }: ProjectsAnswer): VNode | null {
  const tones = projects
    .map(({ verdict }) => verdict?.tone)
    .filter((tone) => tone === "bad" || tone === "warn");
  return tones.length === 0 ? null : (
    <Answer tone={tones.includes("bad") ? "bad" : "warn"}>
      {formatCount(tones.length)} of {plural(projects.length, "project")}{" "}
      {tones.length === 1 ? "needs" : "need"} attention.
    </Answer>
  );
}

export const ProjectList = ({ projects, now }: { projects: readonly Listing[]; now: number }): VNode => (
  <Table label="Saved projects">
    <Columns names={["Project", "Saved", "Judged", "Findings"]} />
    <tbody>
      {projects.map(({ name, savedAt, judgedAt, verdict, newProblems }) => (
        <tr>
          <th scope="row">
            <a href={links.project(name)}>{name}</a>
          </th>
          <td class="muted">{formatAge(savedAt, now)}</td>
          <td class="muted">{judgedAt ? formatAge(judgedAt, now) : "not yet"}</td>
          <td class="findings">
            <p>{verdict?.tone === "good" ? <Unknown>{verdict.text}</Unknown> : verdict?.text}</p>
            <NewProblems problems={newProblems} />
          </td>
        </tr>
      ))}
    </tbody>
  </Table>
);

/** For the watchlist. */
export function ProjectNews({ projects, now }: ProjectsAnswer & { now: number }): VNode | null {
  if (projects.length === 0) return null;
  const changed = projects.filter(({ newProblems }) => newProblems.length > 0).length;
  return (
    <section>
      <div class="heading">
        <h2>Saved projects</h2>
        <p class="muted">
          {changed > 0
            ? `${plural(changed, "has", "have")} new problems this week`
            : "No new problem this week"}
        </p>
        <a class="button" href="/projects">
          See all
        </a>
      </div>
      <ProjectList projects={projects.slice(0, MOST.onWatchlist)} now={now} />
    </section>
  );
}

/** For a package's page. Projects that have the version shown come first. */
export function UsedBy({ projects, version }: UsageAnswer & { version: string }): VNode | null {
  if (projects.length === 0) return null;
  const count = (uses: UsageAnswer["projects"]): number => new Set(uses.map(({ name }) => name)).size;
  const same = projects.filter((use) => use.version === version);
  const shown = [...same, ...projects.filter((use) => use.version !== version)].slice(0, MOST.uses);
  return (
    <details class="notice">
      <summary>
        Used by {plural(count(projects), "saved project")}
        {same.length === projects.length ? "," : `, ${count(same) || "none"}`} at this version
      </summary>
      <Table label="Saved projects that install it">
        <Columns names={["Project", "Version", "Since", "How"]} />
        <tbody>
          {shown.map((use) => (
            <tr>
              <th scope="row">
                <a href={links.project(use.name)}>{use.name}</a>
              </th>
              <td class="version">{use.version}</td>
              <td class="version">{formatDate(use.since)}</td>
              <td class="findings">
                {use.dev ? "dev" : "production"} · <Through path={use.path} />
              </td>
            </tr>
          ))}
        </tbody>
      </Table>
      {projects.length > shown.length && (
        <p class="muted">
          For all of them, run <code>pkgstats usage</code>.
        </p>
      )}
    </details>
  );
}
