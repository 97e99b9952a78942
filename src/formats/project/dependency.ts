// A project's dependencies, and how the entries of several manifests become one list.

import { InputError } from "../../model/input-error.ts";
import { DEPENDENCY_KINDS, type Dependency, type DependencyKind } from "../../model/package/dependency.ts";
import { formatCount } from "../../model/text/format.ts";

export interface ProjectDependency extends Dependency {
  /** The version in the lock file. */
  installed: string | null;
  kind: DependencyKind;
  direct: boolean;
  /** The workspaces that declare it, by name. The root is not among them. */
  workspaces: string[];
}

export interface Project {
  name: string | null;
  source: "manifest" | "lockfile";
  /** Direct ones first, each group by name. */
  dependencies: ProjectDependency[];
  /** Sentences for the reader about what could not be read or had to be inferred. */
  notes: string[];
}

const MAX_ENTRIES = 100_000;

export function checkEntryCount(count: number): void {
  if (count <= MAX_ENTRIES) return;
  throw new InputError(
    `The project lists more than ${formatCount(MAX_ENTRIES)} dependencies. Check one workspace at a time.`,
  );
}

const rank = (dependency: ProjectDependency): number => DEPENDENCY_KINDS.indexOf(dependency.kind);

/**
 * Merges entries that install the same thing under the same name. The first keeps its spec, so direct
 * entries must come first; the kind closest to production wins.
 */
export function mergeDependencies(entries: readonly ProjectDependency[]): ProjectDependency[] {
  const merged = new Map<string, ProjectDependency>();
  for (const entry of entries) {
    const key = JSON.stringify([entry.name, entry.package, entry.installed ?? [entry.spec]]);
    const known = merged.get(key);
    if (!known) merged.set(key, { ...entry, workspaces: [...entry.workspaces] });
    else if (known.direct === entry.direct) {
      known.workspaces.push(...entry.workspaces);
      if (rank(entry) < rank(known)) known.kind = entry.kind;
    }
  }
  return [...merged.values()].sort(
    (a, b) => Number(b.direct) - Number(a.direct) || Number(a.name > b.name) - Number(a.name < b.name),
  );
}
