// Saved projects: kept as graphs, and judged again daily.
import { DAY_MS } from "../../model/day.ts";
import { placesOf } from "../../model/project/graph.ts";
import { isFromRegistry, type Project } from "../../model/project/project.ts";
import { NO_RULES, type Rules } from "../../model/project/rules.ts";
import { type Installed, nextSummary } from "../../model/project/saved.ts";
import { createProjects, type Projects, type SavedProject } from "../../store/records/projects.ts";
import { projectSubject, startProjectAlerts } from "../alerts/projects.ts";
import type { ProjectAnswer } from "../answers/project.ts";
import { ageOf, type Context } from "../context.ts";
import { singleFlight } from "../resources/background.ts";
import { type Deadline, deadlineIn, NO_DEADLINE } from "../resources/deadline.ts";
import { namesakesIn } from "./foreign.ts";
import { type Judgement, type JudgeOptions, judgeGraph, judgeProject } from "./project.ts";
import { verdictOf } from "./summary.ts";

export type Saved = SavedProject<ProjectAnswer>;

const RETRY_AFTER_OUTAGE_MS = 3_600_000;
// Enough to read what has been stored so far.
const PARTIAL_REPORT_MS = 500;

export const savedProjects = ({ store }: Context): Projects<ProjectAnswer> => createProjects(store.db);

function installsOf(ctx: Context, project: Project): Installed[] {
  const places = placesOf(project);
  const { refusal } = namesakesIn(ctx, project);
  return project.packages.filter(isFromRegistry).map(({ id, name, version, hosts }) => {
    const { path = [id], dev = false } = places.get(id) ?? {};
    return { name, version, path, dev, auditable: !refusal(name, hosts) };
  });
}

/** Without a lock file that pins it all, what a project installs is known only once the registry has been asked. */
const isPinned = ({ source, dependencies }: Project): boolean =>
  source === "lockfile" &&
  dependencies.every(({ id, package: name, kind }) => id || !name || kind === "peer");

/** An upload has no `rules`, and those of an earlier save stay. */
export async function saveProject(ctx: Context, name: string, given: Project, rules?: Rules): Promise<Saved> {
  const projects = savedProjects(ctx);
  const earlier = await projects.get(name);
  // An upload comes without its configuration, so the scopes that were known to be private stay so.
  const project = rules || !earlier ? given : { ...given, scopeHosts: earlier.project.scopeHosts };
  const body = { project, rules: rules ?? earlier?.rules ?? NO_RULES };
  await projects.save(
    name,
    body,
    { packages: installsOf(ctx, project), partial: !isPinned(project) },
    ctx.now(),
  );
  return (await projects.get(name)) as Saved;
}

/** False when there was none. Its alerts go with it. */
export async function removeProject(ctx: Context, name: string): Promise<boolean> {
  const removed = await savedProjects(ctx).remove(name);
  if (removed) await ctx.store.alerts.forget(projectSubject(name));
  return removed;
}

/** Judges it to the end, and keeps the report. */
export function judgeSaved(
  outer: Context,
  saved: Saved,
  onProgress?: JudgeOptions["onProgress"],
): Promise<Judgement> {
  const { name, revision, project, rules } = saved;
  return singleFlight(outer, `project ${name} ${revision}`, async (ctx) => {
    const judgement = await judgeGraph(ctx, project, NO_DEADLINE, { rules, onProgress });
    // A stop cancels requests, which is no outage to record.
    if (ctx.stopping.aborted) return judgement;
    const { report, graph } = judgement;
    const hadOutage = report.unchecked.some(({ reason }) => reason === "unavailable");
    const at = ctx.now();
    await savedProjects(ctx).keepJudgement(name, {
      revision,
      at,
      dueAt: at + (hadOutage ? RETRY_AFTER_OUTAGE_MS : DAY_MS),
      report,
      summarise: (old) =>
        nextSummary(old, { verdict: verdictOf(report), problems: report.problems, hadOutage }, at),
      installs: isPinned(project) ? null : { packages: installsOf(ctx, graph), partial: hadOutage },
    });
    if (!hadOutage) await startProjectAlerts(ctx, name);
    return judgement;
  });
}

export const isDue = (ctx: Context, { dueAt, judgedAt }: Pick<Saved, "dueAt" | "judgedAt">): boolean =>
  judgedAt === null || dueAt <= ctx.now() || ageOf(ctx, judgedAt) >= DAY_MS;

/** With a report: the kept one, a new one if that is due, or else as much as is known by the deadline. */
export async function withReport(
  ctx: Context,
  saved: Saved,
  deadline: Deadline,
): Promise<Saved & { report: ProjectAnswer }> {
  const judged = isDue(ctx, saved) && (await deadline.or(judgeSaved(ctx, saved), null));
  const current = (judged && (await savedProjects(ctx).get(saved.name))) || saved;
  const { project, rules } = current;
  return {
    ...current,
    report: current.report ?? (await judgeProject(ctx, project, deadlineIn(PARTIAL_REPORT_MS), { rules })),
  };
}
