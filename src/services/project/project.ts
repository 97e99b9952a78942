// Judges a project: every package in its graph, worst problem first, and all that could not be judged. Nothing is kept.
import { dayOf } from "../../model/day.ts";
import { foundValue, type Lookup, PENDING } from "../../model/lookup.ts";
import { placesOf, withoutDev } from "../../model/project/graph.ts";
import { managerName, type Project } from "../../model/project/project.ts";
import { NO_RULES, type Rules } from "../../model/project/rules.ts";
import { plural } from "../../model/text/format.ts";
import type { ProjectAnswer } from "../answers/project.ts";
import { type Context, isPrivate, withFreshAnswers } from "../context.ts";
import { findLookalikes } from "../discovery/lookalikes.ts";
import { loadAdvisories } from "../package/advisories.ts";
import { loadRepository } from "../package/repository.ts";
import { track } from "../resources/background.ts";
import { type Deadline, deadlineIn } from "../resources/deadline.ts";
import { directRows } from "./direct-rows.ts";
import { addFixes, type Fixable } from "./fixes.ts";
import { addFreshInstall } from "./fresh-install.ts";
import { Inspection, type Progress } from "./inspection.ts";
import { advisoryProblems, deprecationProblems, type Evidence, otherProblems, ownFacts } from "./problems.ts";
import { applyRules, gapsOf, inventoryOf } from "./report.ts";

// Downloads and repositories only add colour to the verdict, and their services are slow.
const EXTRAS_WAIT_MS = 3000;

/** How long an API request waits. What is late is marked, and goes on loading for the next try. */
export const PROJECT_WAIT_MS = 25_000;

const STILL_PLANNING = { text: "The fix is still being worked out.", command: null };

export interface JudgeOptions {
  rules?: Rules;
  onProgress?(progress: Progress): void;
}

export interface Judgement {
  report: ProjectAnswer;
  /** With what a fresh install adds to the lock file. */
  graph: Project;
  /** Stored answers that could not be refreshed. */
  stale: Lookup<unknown>[];
}

/** Without what only development needs, or the gaps in that. */
function productionOf(project: Project): Project {
  const shipped = withoutDev(project);
  const namesIn = ({ dependencies, packages }: Project): Set<string> =>
    new Set(
      [...dependencies, ...packages, ...packages.flatMap(({ needs }) => needs)].map(({ name }) => name),
    );
  const [before, after] = [namesIn(project), namesIn(shipped)];
  return { ...shipped, gaps: project.gaps.filter(({ name }) => after.has(name) || !before.has(name)) };
}

/** The direct dependencies whose repository is archived, and how many repositories could not be read. */
async function findArchived(
  ctx: Context,
  inspection: Inspection,
  deadline: Deadline,
): Promise<{ ids: Set<string>; unread: number }> {
  const ids = new Set<string>();
  let unread = 0;
  const direct = new Set(inspection.project.dependencies.flatMap(({ id }) => id ?? []));
  const check = async (id: string): Promise<void> => {
    const record = foundValue(inspection.factsOf(id))?.full?.record;
    if (!record) return;
    const lookup = await deadline.lookup(
      track(ctx, loadRepository(ctx, record.name, record.latest.repository)),
    );
    if (lookup.status === "found" && lookup.value.archived) ids.add(id);
    if (lookup.status === "pending" || lookup.status === "unavailable") unread++;
  };
  await Promise.all([...direct].map(check));
  return { ids, unread };
}

function notesOn({ project, namesakes: { mirror } }: Inspection, unreadRepositories: number): string[] {
  const notes = [...project.notes];
  if (mirror)
    notes.push(
      `The lock file takes its packages from ${mirror}, which is treated as a mirror of the registry here.`,
    );
  if (unreadRepositories > 0)
    notes.push(
      `GitHub did not say whether ${plural(unreadRepositories, "repository is", "repositories are")} archived.`,
    );
  return notes;
}

export async function judgeGraph(
  outer: Context,
  whole: Project,
  deadline: Deadline,
  { rules = NO_RULES, onProgress }: JudgeOptions = {},
): Promise<Judgement> {
  // A report is read once, and cannot be filled in afterwards as a page is.
  const ctx = withFreshAnswers(outer);
  const inTime = async (work: Promise<void>): Promise<boolean> =>
    (await deadline.or(track(ctx, work), "late")) !== "late";
  const inspection = new Inspection(ctx, rules.omitDev ? productionOf(whole) : whole, onProgress);
  const { project } = inspection;
  const resolved = await inTime(addFreshInstall(inspection));

  const direct = new Set(project.dependencies.map(({ id }) => id));
  const pins = new Set(inspection.judgeable());
  const names = new Set([...pins].map(({ name }) => name));
  const places = placesOf(project);
  const plan = (fixables: Fixable[]): Promise<boolean> =>
    inTime(addFixes(ctx, project, places, fixables, (name) => names.has(name)));

  // Advisories and their fixes matter most, so they do not wait for the packuments of everything else.
  async function audit(): Promise<{ evidence: Evidence; vulnerable: Fixable[]; audited: boolean }> {
    const advisoriesOf = await deadline.or(track(ctx, loadAdvisories(ctx, [...pins])), null);
    const evidence: Evidence = {
      inspection,
      places,
      advisoriesOf: (each) => (advisoriesOf && pins.has(each) ? advisoriesOf(each) : PENDING),
      isPrivate: (name) => isPrivate(ctx, name),
    };
    const vulnerable = advisoryProblems(evidence);
    return { evidence, vulnerable, audited: (await plan(vulnerable)) && advisoriesOf !== null };
  }
  const [{ evidence, vulnerable, audited }, inspected, lookalikes] = await Promise.all([
    audit(),
    inTime(inspection.inspect(({ id, license }) => direct.has(id) || (rules.licenses !== null && !license))),
    findLookalikes(
      ctx,
      [...pins].flatMap(({ id, name }) => (direct.has(id) ? [name] : [])),
    ),
  ]);

  // Taken together and now: an answer that comes later must not make its package read as judged.
  const gaps = gapsOf(evidence, !resolved, rules);
  const deprecated = deprecationProblems(evidence);
  const progress = { ...inspection.progress };
  const extrasBy = deadlineIn(resolved && inspected ? EXTRAS_WAIT_MS : 0);
  const [planned, archived, dependencies] = await Promise.all([
    plan(deprecated),
    findArchived(ctx, inspection, extrasBy),
    directRows(ctx, evidence, extrasBy),
  ]);
  const problems = [
    // Only its packument shows that a package is a namesake, whose advisories are another's.
    ...vulnerable
      .filter(({ of }) => ownFacts(evidence, of).status !== "off")
      .map(({ problem }) => ({
        ...problem,
        fix: problem.fix ?? (audited ? null : STILL_PLANNING),
      })),
    ...deprecated.map(({ problem }) => ({ ...problem })),
    ...otherProblems(evidence, {
      archived: archived.ids,
      lookalikes: lookalikes.meant,
      allowedLicenses: rules.licenses,
    }),
  ];
  const ruled = applyRules(rules, dayOf(ctx.now()), problems, gaps);
  const report: ProjectAnswer = {
    name: project.name,
    source: project.source,
    manager: managerName(project.manager),
    ...ruled,
    notes: [...notesOn(inspection, archived.unread), ...ruled.notes],
    omitted: rules.omitDev ? ["dev"] : [],
    lookalikesUnchecked: lookalikes.unchecked,
    progress: resolved && audited && inspected && planned ? null : progress,
    dependencies,
    ...inventoryOf(evidence, whole, dependencies),
  };
  const stale = [...pins]
    .flatMap((each) => [inspection.factsOf(each.id), evidence.advisoriesOf(each)])
    .filter((lookup) => lookup.status === "found" && lookup.stale);
  return { report, graph: project, stale };
}

export const judgeProject = async (...args: Parameters<typeof judgeGraph>): Promise<ProjectAnswer> =>
  (await judgeGraph(...args)).report;
