// Judges a project: every package in its graph, worst problem first, and all that could not be judged. Nothing is kept.
import { dayOf } from "../../model/day.ts";
import { causeOf, foundValue, PENDING } from "../../model/lookup.ts";
import { worstFirst } from "../../model/package/advisory.ts";
import { placesOf, withoutDev } from "../../model/project/graph.ts";
import { type Problem, worstProblemFirst } from "../../model/project/problem.ts";
import { type Gap, isFromRegistry, managerName, type Project } from "../../model/project/project.ts";
import { covers, NO_RULES, type Rules, ruleSubject } from "../../model/project/rules.ts";
import { formatDate } from "../../model/text/format.ts";
import type { ProjectAnswer } from "../answers/project.ts";
import { type Context, isPrivate, withFreshAnswers } from "../context.ts";
import { findLookalikes } from "../discovery/lookalikes.ts";
import { loadAdvisories } from "../package/advisories.ts";
import { loadRepository } from "../package/repository.ts";
import { track } from "../resources/background.ts";
import { type Deadline, deadlineIn } from "../resources/deadline.ts";
import { directRows } from "./direct-rows.ts";
import { addFixes } from "./fixes.ts";
import { addFreshInstall, unresolvedKey } from "./fresh-install.ts";
import { Inspection, type Progress } from "./inspection.ts";
import {
  auditDoubt,
  type Evidence,
  fixableProblems,
  gapOf,
  licenseOf,
  otherProblems,
  ownFacts,
} from "./problems.ts";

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
  stale: { stale: true; fetchedAt: number; refreshFailure?: string }[];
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

function gapsOf(evidence: Evidence, isResolving: boolean): Gap[] {
  const { project, unresolved, namesakes } = evidence.inspection;
  const direct = project.dependencies.flatMap((each): Gap[] => {
    if (each.id || !each.package) return [];
    const refusal = namesakes.refusal(each.package);
    const reason = refusal || evidence.isPrivate(each.package) ? "private" : "unavailable";
    return [
      {
        name: each.package,
        reason,
        text: refusal ?? causeOf(unresolved.get(unresolvedKey(each)) ?? PENDING),
      },
    ];
  });
  const rest: Gap[] = isResolving
    ? [{ name: "indirect dependencies", reason: "unavailable", text: causeOf(PENDING) }]
    : [];
  const all = [
    ...project.gaps,
    ...direct,
    ...rest,
    ...project.packages.filter(isFromRegistry).flatMap((each) => gapOf(evidence, each) ?? []),
  ];
  return [...new Map(all.map((gap) => [`${gap.name} ${gap.text}`, gap])).values()];
}

function applyRules(
  { ignore }: Rules,
  today: string,
  problems: readonly Problem[],
  gaps: readonly Gap[],
): Pick<ProjectAnswer, "problems" | "unchecked" | "ignored" | "notes"> {
  const current = ignore.filter(({ expires }) => expires >= today);
  const ignored: ProjectAnswer["ignored"] = [];
  function stands(finding: Parameters<typeof covers>[1] & { text: string }): boolean {
    const rule = current.find((each) => covers(each, finding));
    const { kind, name, version = null, text, ids = [] } = finding;
    if (rule)
      ignored.push({ kind, name, version, text, ids: [...ids], reason: rule.reason, expires: rule.expires });
    return !rule;
  }
  return {
    problems: problems.toSorted(worstProblemFirst).filter(stands),
    unchecked: gaps.filter((gap) => stands({ ...gap, kind: "unchecked" })),
    ignored,
    notes: ignore
      .filter((rule) => !current.includes(rule))
      .map((rule) => `The rule that ignores ${ruleSubject(rule)} expired on ${formatDate(rule.expires)}.`),
  };
}

export async function judgeGraph(
  outer: Context,
  whole: Project,
  deadline: Deadline,
  { rules = NO_RULES, onProgress }: JudgeOptions = {},
): Promise<Judgement> {
  // A report is read once, and cannot be filled in afterwards as a page is.
  const ctx = withFreshAnswers(outer);
  const inTime = (work: Promise<unknown>): Promise<boolean> =>
    deadline.or(
      track(
        ctx,
        work.then(() => true),
      ),
      false,
    );
  const inspection = new Inspection(ctx, rules.omitDev ? productionOf(whole) : whole, onProgress);
  const { project } = inspection;
  const locked = new Set(project.packages);
  const resolved = await inTime(addFreshInstall(inspection));

  const direct = new Set(project.dependencies.map(({ id }) => id));
  const pins = inspection.judgeable();
  const [advisoriesOf, inspected, lookalikes] = await Promise.all([
    deadline.or(track(ctx, loadAdvisories(ctx, pins)), null),
    inTime(inspection.inspect(({ id, license }) => direct.has(id) || (rules.licenses !== null && !license))),
    findLookalikes(
      ctx,
      pins.flatMap(({ id, name }) => (direct.has(id) ? [name] : [])),
    ),
  ]);
  const asked = new Set(pins);
  const extrasBy = deadlineIn(resolved && inspected ? EXTRAS_WAIT_MS : 0);
  const places = placesOf(project);
  const evidence: Evidence = {
    inspection,
    places,
    advisoriesOf: (each) => (advisoriesOf && asked.has(each) ? advisoriesOf(each) : PENDING),
    isPrivate: (name) => isPrivate(ctx, name),
    archived: new Set(),
    lookalikes: lookalikes.meant,
    allowedLicenses: rules.licenses,
  };
  // Taken now: an answer that comes while fixes are planned must not make its package read as judged.
  const gaps = gapsOf(evidence, !resolved);
  const progress = { ...inspection.progress };
  const fixables = fixableProblems(evidence);
  const askable = new Set(pins.map(({ name }) => name));
  const [planned, archived, dependencies] = await Promise.all([
    inTime(addFixes(ctx, project, places, fixables, (name) => askable.has(name))),
    findArchived(ctx, inspection, extrasBy),
    directRows(ctx, evidence, extrasBy),
  ]);
  const problems = [
    ...fixables.map(({ problem }) => ({ ...problem, fix: problem.fix ?? (planned ? null : STILL_PLANNING) })),
    ...otherProblems({ ...evidence, archived: archived.ids }),
  ];
  const ruled = applyRules(rules, dayOf(ctx.now()), problems, gaps);

  const all = project.packages.filter(isFromRegistry);
  const indirect = all.filter(({ id }) => !direct.has(id));
  const isOnlyPeer = (id: string): boolean =>
    project.dependencies.every((each) => each.id !== id || each.kind === "peer");
  const installed = all.filter(
    (each) =>
      project.source === "manifest" || locked.has(each) || !direct.has(each.id) || !isOnlyPeer(each.id),
  );
  const { mirror } = inspection.namesakes;
  const report: ProjectAnswer = {
    name: project.name,
    source: project.source,
    manager: managerName(project.manager),
    ...ruled,
    notes: [
      ...project.notes,
      ...ruled.notes,
      ...(mirror
        ? [
            `The lock file takes its packages from ${mirror}, which is taken for a mirror of the registry here.`,
          ]
        : []),
      ...(archived.unread > 0
        ? [`GitHub did not say whether ${archived.unread} of the repositories are archived.`]
        : []),
    ],
    omitted: rules.omitDev ? ["dev"] : [],
    notJudged: project.packages.flatMap((each) =>
      each.source === "external" ? [{ name: each.name, origin: each.origin }] : [],
    ),
    lookalikesUnchecked: lookalikes.unchecked,
    progress: resolved && inspected && planned && advisoriesOf ? null : progress,
    dependencies,
    indirect: {
      total: indirect.length,
      advisories: fixables
        .flatMap(({ of: { id, name, version }, advisory }) =>
          advisory && !direct.has(id) ? [{ name, version, advisory }] : [],
        )
        .sort((a, b) => worstFirst(a.advisory, b.advisory)),
    },
    unaudited:
      all.filter((each) => auditDoubt(evidence, each)).length +
      dependencies.filter(({ status, version }) => status !== "external" && version === null).length,
    packages: installed
      .map((each) => ({
        name: each.name,
        version: each.version,
        direct: direct.has(each.id),
        dev: places.get(each.id)?.dev ?? false,
        license: licenseOf(each, foundValue(ownFacts(evidence, each))) || null,
      }))
      .sort(
        (a, b) =>
          Number(a.name > b.name) - Number(a.name < b.name) ||
          Number(a.version > b.version) - Number(a.version < b.version),
      ),
  };
  const stale = pins
    .flatMap((each) => [inspection.factsOf(each.id), evidence.advisoriesOf(each)])
    .flatMap((lookup) =>
      lookup.status === "found" && lookup.stale ? [{ ...lookup, stale: true as const }] : [],
    );
  return { report, graph: project, stale };
}

export const judgeProject = async (...args: Parameters<typeof judgeGraph>): Promise<ProjectAnswer> =>
  (await judgeGraph(...args)).report;
