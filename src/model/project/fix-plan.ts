// The smallest change that moves a package to a version without a problem: a refresh, a bump, or an override.
import { parseDependency } from "../package/dependency.ts";
import type { PackageName } from "../package/names.ts";
import { isLower, isPrerelease, lagBehind, pickRelease, satisfies } from "../package/versions.ts";
import { installCommand, overrideCommand, refreshCommand } from "./commands.ts";
import { type Dependent, dependentsOf, type Place } from "./graph.ts";
import { overrideFor } from "./overrides.ts";
import type { Fix } from "./problem.ts";
import { isFromRegistry, type Project, type ProjectDependency, type RegistryPackage } from "./project.ts";
import { type IndexedRelease, needsOf, type ReleaseIndex } from "./release-index.ts";

/** `null` when the registry did not say. */
export type IndexOf = (name: PackageName) => Promise<ReleaseIndex | null>;

type Accepts = (release: IndexedRelease, index: ReleaseIndex) => boolean;

interface Step extends Fix {
  /** The version that it brings in. */
  lands: { name: PackageName; version: string };
}

export interface Plan {
  fix: Fix | null;
  /** What the fix brings in, which may have problems of its own. */
  lands: Step["lands"][];
}

export interface Goal {
  accepts: Accepts;
  /** An older version will do, as it does for malware. */
  mayGoBack?: boolean;
}

/** Past these, an override is the smaller change. */
const MOST = { depth: 8, moves: 100, steps: 5 };

const UNKNOWN: Plan = {
  fix: { text: "No fix could be worked out, since the registry did not list its versions.", command: null },
  lands: [],
};

/** Nearest first. */
function candidates({ releases }: ReleaseIndex, version: string, mayGoBack = false): IndexedRelease[] {
  const stable = releases.filter((each) => isPrerelease(version) || !isPrerelease(each.version));
  const newer = stable.filter((each) => isLower(version, each.version)).reverse();
  const all = mayGoBack ? [...newer, ...stable.filter((each) => isLower(each.version, version))] : newer;
  return [...all.filter((each) => !each.deprecated), ...all.filter((each) => each.deprecated)];
}

/** One package on its way to a version that `goal` accepts. */
class Move {
  private readonly picks = new Map<string, IndexedRelease | null>();
  readonly from: RegistryPackage;
  readonly index: ReleaseIndex;
  readonly goal: Goal;

  constructor(from: RegistryPackage, index: ReleaseIndex, goal: Goal) {
    this.from = from;
    this.index = index;
    this.goal = goal;
  }

  /** What a fresh install of `range` picks, if that is acceptable. */
  within(range: string | null): IndexedRelease | null {
    if (range === null) return null;
    if (!this.picks.has(range)) {
      const picked = pickRelease(this.index.releases, this.index.tags, range);
      const fits = picked && picked.version !== this.from.version && this.goal.accepts(picked, this.index);
      this.picks.set(range, fits ? picked : null);
    }
    return this.picks.get(range) ?? null;
  }

  /** The nearest acceptable version, as a range with `prefix` if that too leads to one. */
  nearest(prefix: string): { range: string; lands: Step["lands"] } | null {
    const { name, version } = this.from;
    const target = candidates(this.index, version, this.goal.mayGoBack).find((each) =>
      this.goal.accepts(each, this.index),
    );
    if (!target) return null;
    const picked = isLower(version, target.version) ? this.within(prefix + target.version) : null;
    return {
      range: (picked ? prefix : "") + target.version,
      lands: { name, version: (picked ?? target).version },
    };
  }
}

const majorNote = (from: string, to: string): string =>
  lagBehind(from, to) === "major" ? ", a major change" : "";

export class FixPlanner {
  private readonly project: Project;
  private readonly places: ReadonlyMap<string, Place>;
  private readonly indexOf: IndexOf;
  private readonly dependents: Map<string, Dependent[]>;

  constructor(project: Project, places: ReadonlyMap<string, Place>, indexOf: IndexOf) {
    this.project = project;
    this.places = places;
    this.indexOf = indexOf;
    this.dependents = dependentsOf(project);
  }

  async plan(from: RegistryPackage, goal: Goal): Promise<Plan> {
    const index = await this.indexOf(from.name);
    if (!index) return UNKNOWN;
    const move = new Move(from, index, goal);
    const found = await this.stepsFor(move, [from.id], { moves: MOST.moves });
    const distinct = [...new Map(found?.map((step) => [step.text, step])).values()];
    const forced =
      distinct.length === 0 || distinct.length > MOST.steps ? this.override(move, "Force") : null;
    const steps = forced ? [forced] : distinct;
    if (steps.length === 0) return { fix: null, lands: [] };
    const commands = steps.map(({ command }) => command);
    const command = commands.includes(null) ? null : [...new Set(commands)].join(" && ");
    return {
      fix: { text: steps.map(({ text }) => text).join(" "), command },
      lands: steps.map(({ lands }) => lands),
    };
  }

  private override(move: Move, verb: "Force" | "Raise"): Step | null {
    const { name, version } = move.from;
    const target = move.nearest("^");
    if (!target) return null;
    const { range, lands } = target;
    const text =
      verb === "Force"
        ? `Force ${name} to ${range} with an override${majorNote(version, lands.version)}. No release of what needs it allows that yet.`
        : `Change your override of ${name} to ${range}${majorNote(version, lands.version)}.`;
    // A narrower override would go on winning over the one that the command sets.
    const isNarrow = this.project.overrides.some((each) => each.name === name && (each.parent || each.range));
    return { text, command: isNarrow ? null : overrideCommand(this.project.manager, name, range), lands };
  }

  /** The direct dependencies that lead to a package. */
  private directAbove(id: string): string[] {
    const above = new Set([id]);
    for (const each of above) for (const { parent } of this.dependents.get(each) ?? []) above.add(parent.id);
    return [
      ...new Set(
        this.project.dependencies.flatMap((each) => (each.id && above.has(each.id) ? [each.name] : [])),
      ),
    ];
  }

  private refresh({ id, name }: RegistryPackage, version: string): Step {
    return {
      text: `Refresh ${name} to ${version}, within the range that is asked for.`,
      command: refreshCommand(this.project, name, () => this.directAbove(id)),
      lands: { name, version },
    };
  }

  private forDeclaration(move: Move, dependency: ProjectDependency): Step | null {
    const { from } = move;
    const picked = move.within(dependency.range);
    if (picked) return this.refresh(from, picked.version);
    const { manager, overrides } = this.project;
    if (
      manager !== "yarn-classic" &&
      overrides.some(({ name, parent }) => name === dependency.name && !parent)
    )
      return this.override(move, "Raise");
    const target = move.nearest(
      /^[~\d]/.test(dependency.range ?? "") ? (dependency.range?.startsWith("~") ? "~" : "") : "^",
    );
    if (!target) return null;
    const { range, lands } = target;
    const change = `${from.name} to ${range}${dependency.workspace ? ` in ${dependency.workspace.name}` : ""}`;
    const note = majorNote(from.version, lands.version) + (from.patched ? ", and redo your patch" : "");
    if (dependency.spec.startsWith("catalog:"))
      return {
        text: `In the catalog, change ${from.name} to ${range}${note}. Then install.`,
        command: null,
        lands,
      };
    const verb = isLower(lands.version, from.version) ? "Move" : "Upgrade";
    return {
      text: `${verb} ${change}${note}.`,
      command: installCommand(this.project, dependency, range),
      lands,
    };
  }

  private async forDependent(
    move: Move,
    { parent, edge }: Dependent,
    trail: readonly string[],
    budget: { moves: number },
  ): Promise<Step[] | null> {
    const { from } = move;
    const parentIndex = isFromRegistry(parent) ? await this.indexOf(parent.name) : null;
    const rangeIn = (index: ReleaseIndex, release: IndexedRelease): string | null | undefined => {
      const need = needsOf(index, release).find(([name]) => name === edge.name);
      return need && parseDependency(need[0], need[1]).range;
    };
    // pnpm's lock file has no ranges.
    const current = parentIndex?.releases.find(({ version }) => version === parent.version);
    const asked =
      (parentIndex && current && rangeIn(parentIndex, current)) ??
      (edge.range && parseDependency(edge.name, edge.range).range);
    const ancestors = (this.places.get(parent.id)?.path ?? []).map((id) => {
      const at = id.lastIndexOf("@");
      return { name: id.slice(0, at), version: id.slice(at + 1) };
    });
    const forced = overrideFor(this.project.overrides, { name: edge.name, range: asked }, ancestors);
    const picked = move.within(forced ? parseDependency(edge.name, forced.spec).range : asked);
    if (picked) return [this.refresh(from, picked.version)];
    if (forced) return [this.override(move, "Raise") ?? []].flat();
    if (!isFromRegistry(parent) || !parentIndex || trail.length >= MOST.depth) return null;
    const afterwards: Step[] = [];
    const accepts: Accepts = (release, index) => {
      const range = rangeIn(index, release);
      const landing = range === undefined ? null : move.within(range);
      // A wider range leaves the locked version where it is.
      if (landing && range && satisfies(from.version, range))
        afterwards[0] ??= this.refresh(from, landing.version);
      return range === undefined || landing !== null;
    };
    const steps = await this.stepsFor(
      new Move(parent, parentIndex, { accepts }),
      [...trail, parent.id],
      budget,
    );
    return steps && [...steps, ...afterwards];
  }

  /** Everything that asks for the package must let go of it. `null` if something cannot. */
  private async stepsFor(
    move: Move,
    trail: readonly string[],
    budget: { moves: number },
  ): Promise<Step[] | null> {
    if (budget.moves-- <= 0) return null;
    const steps: Step[] = [];
    for (const dependency of this.project.dependencies.filter(({ id }) => id === move.from.id)) {
      const step = this.forDeclaration(move, dependency);
      if (!step) return null;
      steps.push(step);
    }
    for (const dependent of this.dependents.get(move.from.id) ?? []) {
      if (trail.includes(dependent.parent.id)) continue;
      const more = await this.forDependent(move, dependent, trail, budget);
      if (!more?.length) return null;
      steps.push(...more);
    }
    return steps;
  }
}
