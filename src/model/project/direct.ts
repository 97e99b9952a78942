// A project's direct dependencies as a reader lists them: once each, however many workspaces declare them.
import { DEPENDENCY_KINDS } from "../package/dependency.ts";
import type { Project, ProjectDependency } from "./project.ts";

export interface DirectDependency extends Omit<ProjectDependency, "workspace"> {
  /** The workspaces that declare it, by name. The root is not among them. */
  workspaces: string[];
}

const rank = ({ kind }: Pick<ProjectDependency, "kind">): number => DEPENDENCY_KINDS.indexOf(kind);

/** Entries that install the same thing under one name merge. The first keeps its spec; the kind closest to production wins. */
export function directDependencies({ dependencies }: Pick<Project, "dependencies">): DirectDependency[] {
  const merged = new Map<string, DirectDependency>();
  for (const { workspace, ...entry } of dependencies) {
    const key = JSON.stringify([entry.name, entry.package, entry.installed ?? [entry.spec]]);
    const known = merged.get(key) ?? { ...entry, workspaces: [] };
    if (workspace) known.workspaces.push(workspace.name);
    if (rank(entry) < rank(known)) known.kind = entry.kind;
    merged.set(key, known);
  }
  return [...merged.values()];
}
