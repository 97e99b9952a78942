// Works out the fix for each vulnerable or deprecated package, and checks that it does not bring in another advisory.
import pMap from "p-map";
import { foundValue } from "../../model/lookup.ts";
import type { Advisory } from "../../model/package/advisory.ts";
import type { PackageName } from "../../model/package/names.ts";
import { isAffected, isLower } from "../../model/package/versions.ts";
import { FixPlanner, type Goal, type IndexOf, type Plan } from "../../model/project/fix-plan.ts";
import type { Place } from "../../model/project/graph.ts";
import type { Fix, Problem } from "../../model/project/problem.ts";
import type { Project, RegistryPackage } from "../../model/project/project.ts";
import { type Context, withMemoizedLoads } from "../context.ts";
import { loadAdvisories } from "../package/advisories.ts";
import { loadReleaseIndex } from "../package/release-index.ts";

/** A problem that another version may not have. */
export interface Fixable {
  problem: Problem;
  of: RegistryPackage;
  /** `null` for a deprecation. */
  advisory: Advisory | null;
}

interface Task {
  of: RegistryPackage;
  problems: Problem[];
  advisories: Advisory[];
  plan?: Plan;
}

/** The audit route tells only of the versions that it is asked about, so each round may uncover more. */
const MOST_ROUNDS = 4;
const AT_ONCE = 8;

const isClear = (version: string, advisories: readonly Advisory[]): boolean =>
  !advisories.some(({ affects }) => isAffected(version, affects));

/** One task for all of a version's advisories that a newer release clears, and one for the rest. */
async function tasksFor(fixables: readonly Fixable[], indexOf: IndexOf): Promise<Task[]> {
  const tasks = new Map<string, Task>();
  const indexes = await pMap(fixables, ({ of }) => indexOf(of.name), { concurrency: AT_ONCE });
  for (const [at, { problem, of, advisory }] of fixables.entries()) {
    const isFixed = indexes[at]?.releases.some(
      ({ version }) =>
        advisory && (advisory.malware || isLower(of.version, version)) && isClear(version, [advisory]),
    );
    const key = `${of.id} ${advisory ? isFixed : "deprecated"}`;
    const task = tasks.get(key) ?? { of, problems: [], advisories: [] };
    task.problems.push(problem);
    if (advisory) task.advisories.push(advisory);
    tasks.set(key, task);
  }
  return [...tasks.values()];
}

/** Sets `fix` on each problem as it is worked out. */
export async function addFixes(
  outer: Context,
  project: Project,
  places: ReadonlyMap<string, Place>,
  fixables: readonly Fixable[],
  mayAsk: (name: PackageName) => boolean,
): Promise<void> {
  const ctx = withMemoizedLoads(outer);
  const indexOf: IndexOf = async (name) =>
    mayAsk(name) ? foundValue(await loadReleaseIndex(ctx, name)) : null;
  const planner = new FixPlanner(project, places, indexOf);
  const known = new Map<string, Advisory[]>();
  const settle = ({ problems }: Task, fix: Fix | null): void => {
    for (const problem of problems) problem.fix = fix;
  };
  const goalOf = ({ of, advisories }: Task): Goal => ({
    mayGoBack: advisories.some(({ malware }) => malware),
    accepts: ({ version, deprecated }) =>
      (advisories.length > 0 || !deprecated) &&
      isClear(version, [...advisories, ...(known.get(of.name) ?? [])]),
  });

  let open = await tasksFor(fixables, indexOf);
  for (let round = 0; round < MOST_ROUNDS && open.length > 0; round++) {
    const planned = await pMap(open, (task) => planner.plan(task.of, goalOf(task)), { concurrency: AT_ONCE });
    const lands = planned.flatMap((plan) => plan.lands);
    const advisoriesOf = lands.length > 0 ? await loadAdvisories(ctx, lands) : null;
    open = open.filter((task, at) => {
      const plan = planned[at] as Plan;
      // With no better version to be had, the last plan stands, and so does its warning.
      if (task.plan && !plan.fix) return false;
      const fresh = plan.lands.flatMap((pin) =>
        (foundValue(advisoriesOf?.(pin)) ?? [])
          .filter(({ affects }) => pin.name !== task.of.name || !isAffected(task.of.version, affects))
          .map((advisory) => ({ ...pin, advisory })),
      );
      const [first] = fresh;
      const warning = first
        ? ` Note that ${first.name} ${first.version} has a ${first.advisory.severity} advisory of its own.`
        : "";
      settle(task, plan.fix && { ...plan.fix, text: plan.fix.text + warning });
      task.plan = plan;
      const own = fresh.filter(({ name }) => name === task.of.name).map(({ advisory }) => advisory);
      known.set(task.of.name, [...(known.get(task.of.name) ?? []), ...own]);
      return own.length > 0;
    });
  }
}
