// Questions about a project's graph: how a package gets in, and whether it ships.
import type { Edge, GraphPackage, Project } from "./project.ts";

type Graph = Pick<Project, "dependencies" | "packages">;

export interface Place {
  /** The shortest way in, as ids from a direct dependency down. A production path is preferred. */
  readonly path: string[];
  direct: boolean;
  /** Only development dependencies lead to it. */
  dev: boolean;
}

export const byId = ({ packages }: Pick<Graph, "packages">): Map<string, GraphPackage> =>
  new Map(packages.map((each) => [each.id, each]));

const directIds = ({ dependencies }: Graph, dev?: boolean): string[] =>
  dependencies.flatMap(({ id, kind }) => (id && (dev === undefined || (kind === "dev") === dev) ? [id] : []));

/** A longer path keeps its two ends, so that a chain of thousands cannot fill the memory. */
const LONGEST_PATH = 40;

const extended = (path: readonly string[], id: string): string[] =>
  path.length < LONGEST_PATH ? [...path, id] : [...path.slice(0, LONGEST_PATH - 2), "…", id];

/** A package that nothing leads to counts as production: the lock file installs it for a reason that it does not give. */
export function placesOf(graph: Graph): Map<string, Place> {
  const packages = byId(graph);
  const direct = new Set(directIds(graph));
  const places = new Map<string, Place>();
  function walk(roots: readonly string[], dev: boolean): void {
    const queue: string[] = [];
    const visit = (id: string, from: readonly string[]): void => {
      if (places.has(id)) return;
      places.set(id, { path: extended(from, id), direct: direct.has(id), dev });
      queue.push(id);
    };
    for (const id of roots.toSorted()) visit(id, []);
    for (const id of queue) {
      const { path } = places.get(id) as Place;
      for (const edge of packages.get(id)?.needs ?? []) visit(edge.id, path);
    }
  }
  walk(directIds(graph), true);
  const strays = graph.packages.filter(({ id }) => !places.has(id));
  const neededByStrays = new Set(strays.flatMap(({ needs }) => needs.map(({ id }) => id)));
  places.clear();
  walk(directIds(graph, false), false);
  walk(
    strays.map(({ id }) => id).filter((id) => !neededByStrays.has(id)),
    false,
  );
  for (const { id } of strays) walk([id], false);
  walk(directIds(graph, true), true);
  return places;
}

export interface Dependent {
  parent: GraphPackage;
  edge: Edge;
}

export function dependentsOf({ packages }: Pick<Graph, "packages">): Map<string, Dependent[]> {
  const dependents = new Map<string, Dependent[]>();
  for (const parent of packages) {
    for (const edge of parent.needs)
      if (!dependents.get(edge.id)?.push({ parent, edge })) dependents.set(edge.id, [{ parent, edge }]);
  }
  return dependents;
}

/** Paths multiply with depth, so the search for them is bounded. */
const MOST_STEPS = 200_000;

/** Up to `most` paths from a direct dependency down to any of `ids`, shortest first. None visits a package twice. */
export function pathsTo(
  graph: Graph,
  ids: readonly string[],
  most: number,
): { paths: string[][]; complete: boolean } {
  const dependents = dependentsOf(graph);
  const direct = new Set(directIds(graph));
  const paths: string[][] = [];
  const queue = ids.map((id) => [id]);
  let complete = true;
  for (const path of queue) {
    const top = path[0] as string;
    if (direct.has(top) && paths.push(path) > most) break;
    for (const id of new Set(dependents.get(top)?.map(({ parent }) => parent.id))) {
      if (path.includes(id)) continue;
      if (queue.length < MOST_STEPS && path.length < LONGEST_PATH) queue.push([id, ...path]);
      else complete = false;
    }
  }
  const shown = paths.slice(0, most);
  const reached = new Set(shown.map((path) => path.at(-1)));
  // Each package gets a path, even one that the search did not reach.
  const rest = ids.filter((id) => !reached.has(id));
  const places = rest.length > 0 ? placesOf(graph) : null;
  return {
    paths: [...shown, ...rest.map((id) => places?.get(id)?.path ?? [id])],
    complete: complete && paths.length <= most,
  };
}

/** The graph as an install without development dependencies leaves it. */
export function withoutDev<T extends Graph>(graph: T): T {
  const places = placesOf(graph);
  return {
    ...graph,
    dependencies: graph.dependencies.filter(({ kind }) => kind !== "dev"),
    packages: graph.packages.filter(({ id }) => !places.get(id)?.dev),
  };
}
