// How a package gets into a project.
import { InputError, quote } from "../../model/input-error.ts";
import type { PackageSpec } from "../../model/package/names.ts";
import { isAffected, isRange } from "../../model/package/versions.ts";
import { pathsTo } from "../../model/project/graph.ts";
import type { Project } from "../../model/project/project.ts";
import type { Context } from "../context.ts";
import { addFreshInstall } from "./fresh-install.ts";
import { gapsByCause } from "./gate.ts";
import { Inspection } from "./inspection.ts";

const MOST_PATHS = 200;

export interface Explanation {
  /** Shortest first. */
  paths: string[][];
  /** For each path, whether it starts at a development dependency. */
  dev: boolean[];
  /** Why there may be more. */
  cautions: string[];
}

/** Whether a version is among those wanted. A tag would need the registry, and a project's graph is read without it. */
export function versionFilter(wanted: string | null): (version: string | null) => boolean {
  if (wanted === null) return () => true;
  if (!isRange(wanted))
    throw new InputError(`${quote(wanted)} is not a version or a range, such as 1.2.3 or ^1.`);
  return (version) => version !== null && isAffected(version, wanted);
}

/** The registry is asked only about what no lock file pins. */
export async function explainPackage(
  ctx: Context,
  locked: Project,
  { name, wanted }: PackageSpec,
): Promise<Explanation> {
  const isWanted = versionFilter(wanted);
  const installed = locked.dependencies.filter(
    ({ id, kind }) => id || kind !== "peer" || locked.source === "manifest",
  );
  const inspection = new Inspection(ctx, { ...locked, dependencies: installed });
  await addFreshInstall(inspection);
  const { project, unresolved } = inspection;
  const aliased = new Set(
    [...project.dependencies, ...project.packages.flatMap(({ needs }) => needs)].flatMap((each) =>
      each.name === name ? [each.id] : [],
    ),
  );
  const matches = project.packages.filter(
    (each) => (each.name === name || aliased.has(each.id)) && isWanted(each.version),
  );
  const { paths, complete } = pathsTo(
    project,
    matches.map(({ id }) => id),
    MOST_PATHS,
  );
  const shipped = new Set(project.dependencies.flatMap(({ id, kind }) => (kind === "dev" ? [] : [id])));
  const direct = new Set(project.dependencies.map(({ id }) => id));
  return {
    paths,
    dev: paths.map(([top = ""]) => direct.has(top) && !shipped.has(top)),
    cautions: [
      ...(complete ? [] : ["There are more paths than these, which are the shortest."]),
      ...gapsByCause(project.gaps).map(({ names, text }) => `${names}: ${text}`),
      ...[...unresolved.keys()].map((spec) => `The registry did not say what ${spec} installs.`),
    ],
  };
}
