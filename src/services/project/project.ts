// A project's dependencies, judged as an account's packages are. Nothing of the project itself is kept.

import { foundValue, type Lookup, PENDING } from "../../model/lookup.ts";
import { type Advisory, type Severity, severityRank, worstFirst } from "../../model/package/advisory.ts";
import { type DependencyCheck, pinsOf } from "../../model/project/dependency-check.ts";
import {
  directDependencies,
  type DirectDependency as ProjectDependency,
} from "../../model/project/direct.ts";
import { isFromRegistry, type Project } from "../../model/project/project.ts";
import type { Card } from "../../model/search/summary.ts";
import { type Context, withFreshAnswers } from "../context.ts";
import { toCards } from "../downloads/cards.ts";
import { loadAdvisories, type Pinned } from "../package/advisories.ts";
import { checkDependencies } from "../package/dependencies.ts";
import { type Replacement, replacementFor } from "../package/replacements.ts";
import { track } from "../resources/background.ts";
import { type Deadline, deadlineIn } from "../resources/deadline.ts";

// Downloads only add colour to the verdict, and scoped names cost a slow request each.
const COUNTS_WAIT_MS = 3000;

/** How long a web request waits. What is late is marked, and goes on loading for the next try. */
export const PROJECT_WAIT_MS = 25_000;

export interface JudgedDependency extends DependencyCheck, Pick<ProjectDependency, "kind" | "workspaces"> {
  replacement: Replacement | null;
  downloads: Card["downloads"];
}

export interface ProjectReport extends Pick<Project, "name" | "source" | "notes"> {
  /** The direct ones, most pressing first. */
  dependencies: JudgedDependency[];
  /** How many more a lock file holds, and the advisories on them. */
  indirect: { total: number; advisories: (Pinned & { advisory: Advisory })[] };
  /** Dependencies, direct or not, whose advisories could not be read or refreshed. */
  unaudited: number;
}

function urgencyOf({ advisories, deprecated, status, lag, replacement }: JudgedDependency): number {
  const worst = advisories?.[0] ? 100 * (1 + severityRank(advisories[0].severity)) : 0;
  const behind = { major: 10, minor: 2, patch: 1, none: 0 }[lag ?? "none"];
  return worst + (deprecated ? 30 : 0) + (status === "missing" ? 20 : 0) + behind + (replacement ? 5 : 0);
}

async function judgeDirect(
  ctx: Context,
  direct: readonly ProjectDependency[],
  deadline: Deadline,
): Promise<JudgedDependency[]> {
  const checks = await checkDependencies(ctx, direct, deadline);
  const entries = await ctx.store.packages.entries(checks.flatMap((check) => check.package ?? []));
  const cards = new Map(
    (await toCards(ctx, [...entries.values()], deadlineIn(COUNTS_WAIT_MS))).map((card) => [card.name, card]),
  );
  const judged = checks.map(async ({ installed: _installed, id: _id, ...check }) => ({
    ...check,
    replacement: check.package && (await replacementFor(check.package)),
    downloads: (check.package && cards.get(check.package)?.downloads) ?? null,
  }));
  return (await Promise.all(judged)).sort(
    (a, b) => urgencyOf(b) - urgencyOf(a) || (a.name < b.name ? -1 : 1),
  );
}

async function audit(
  ctx: Context,
  pins: readonly Pinned[],
  deadline: Deadline,
): Promise<{ pin: Pinned; lookup: Lookup<Advisory[]> }[]> {
  const advisoriesOf = await deadline.or(track(ctx, loadAdvisories(ctx, pins)), null);
  return pins.map((pin) => ({ pin, lookup: advisoriesOf?.(pin) ?? PENDING }));
}

export async function judgeProject(
  outer: Context,
  project: Project,
  deadline: Deadline,
): Promise<ProjectReport> {
  const direct = directDependencies(project);
  const ids = new Set(direct.map(({ id }) => id));
  const pins = project.packages
    .filter(isFromRegistry)
    .flatMap(({ id, name, version }) => (ids.has(id) ? [] : [{ name, version }]));
  // A report is read once, and cannot be filled in afterwards as a page is.
  const ctx = withFreshAnswers(outer);
  const [dependencies, audits] = await Promise.all([
    judgeDirect(ctx, direct, deadline),
    audit(ctx, pins, deadline),
  ]);
  const advisories = audits.flatMap(({ pin, lookup }) =>
    (foundValue(lookup) ?? []).map((advisory) => ({ ...pin, advisory })),
  );
  const auditable = dependencies.filter(({ status }) => status !== "external");
  // A check does not say whether its advisories are current, or stored ones that could not be refreshed.
  const directAudits = await audit(ctx, pinsOf(auditable.filter((each) => each.advisories)), deadline);
  const doubtful = [...audits, ...directAudits].filter(
    ({ lookup }) => lookup.status !== "found" || lookup.stale,
  );
  return {
    name: project.name,
    source: project.source,
    notes: project.notes,
    dependencies,
    indirect: {
      total: pins.length,
      advisories: advisories.sort((a, b) => worstFirst(a.advisory, b.advisory)),
    },
    unaudited: auditable.filter((each) => !each.advisories).length + doubtful.length,
  };
}

/** Every advisory in the report of at least that severity. */
export const advisoriesFrom = (report: ProjectReport, least: Severity): Advisory[] =>
  [
    ...report.dependencies.flatMap(({ advisories }) => advisories ?? []),
    ...report.indirect.advisories.map(({ advisory }) => advisory),
  ].filter(({ severity }) => severityRank(severity) >= severityRank(least));
