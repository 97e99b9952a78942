// What an install comes to, as plain data: each folder that npm would fill, and where each of its needs leads.
import { type BuiltTree, buildTree, type Project } from "./build-tree.ts";
import { type Edge, type Folder, reachable } from "./folder.ts";
import type { Failure, Installable, Need, PackageSource } from "./installable.ts";

export interface InstallEdge extends Need {
  /** The index of the node that it leads to. */
  to: number | null;
  /** Why it leads nowhere. */
  failure: Failure | null;
  /** It leads to a version outside its range, as happens when peers conflict. */
  conflict: boolean;
}

export interface InstallNode extends Pick<Installable, "name" | "version" | "origin"> {
  /** Such as `node_modules/a/node_modules/b`. Empty for the project. */
  location: string;
  /** The index of the node before it on a shortest way from the project. */
  via: number | null;
  /** Only development needs it. */
  dev: boolean;
  edges: InstallEdge[];
}

export interface Install {
  /** The project, then its workspaces, then the rest by distance from them. */
  nodes: InstallNode[];
  /** npm stops with ERESOLVE, because peers conflict. The nodes are then what `--force` installs. */
  refused: boolean;
}

const NOT_PACKED: Failure = {
  reason: "missing",
  cause: "It should come with the package that needs it, and does not.",
};

/** An optional package that cannot be installed is left out, with the optional ones that depend on it. */
function leftOut(tops: Folder[]): Set<Folder> {
  const required = reachable(tops, (edge) => !edge.isOptional);
  const lacksNeed = ({ edges }: Folder): boolean =>
    [...edges.values()].some((edge) => !edge.isOptional && edge.failure?.reason === "missing");
  const broken = new Set(
    [...reachable(tops, () => true)].filter(
      (folder) => !required.has(folder) && (!folder.package.fits || lacksNeed(folder)),
    ),
  );
  for (const folder of broken)
    for (const { from, isOptional } of folder.edgesIn) if (!isOptional) broken.add(from);
  return broken;
}

function flatten({ root, isRefused }: BuiltTree): Install {
  const tops = [root, ...[...root.children.values()].filter(({ isTop }) => isTop)];
  const absent = leftOut(tops);
  const isFollowed = ({ to, failure }: Edge): boolean => to !== undefined && !failure && !absent.has(to);
  const production = reachable(tops, (edge) => isFollowed(edge) && edge.need.kind !== "dev");
  const places = new Map(
    tops.map((folder, index): [Folder, { index: number; via: number | null }] => [
      folder,
      { index, via: null },
    ]),
  );
  const indexOf = (folder: Folder, via: number): number => {
    if (!places.has(folder)) places.set(folder, { index: places.size, via });
    return places.get(folder)?.index ?? 0;
  };
  const nodes: InstallNode[] = [];
  for (const [folder, { index, via }] of places) {
    const edges = [...folder.edges.values()].flatMap((edge): InstallEdge[] => {
      const { to, need, spec } = edge;
      if (to && isFollowed(edge))
        return [
          {
            ...need,
            spec,
            to: indexOf(to.linksTo ?? to, index),
            failure: null,
            conflict: edge.isPeer && !edge.accepts(to),
          },
        ];
      const failure = edge.failure ?? NOT_PACKED;
      // npm passes over an optional need that does not exist, and never fetches a peer for what is bundled.
      const isPassedOver =
        failure.reason === "missing" && (edge.isOptional || (edge.isPeer && !edge.failure));
      return isPassedOver ? [] : [{ ...need, spec, to: null, failure, conflict: false }];
    });
    const { name, version, origin } = folder.package;
    const location = folder.location.map((each) => `node_modules/${each}`).join("/");
    nodes.push({ name, version, origin, location, via, dev: !production.has(folder), edges });
  }
  return { nodes, refused: isRefused };
}

export const planInstall = async (project: Project, source: PackageSource): Promise<Install> =>
  flatten(await buildTree(project, source));

/** As `name@version`, from the outermost package down to the node at `index`. The project itself is left out. */
export function pathTo(
  nodes: readonly Pick<InstallNode, "name" | "version" | "via">[],
  index: number,
): string[] {
  const path: string[] = [];
  for (let node = nodes[index]; node && node.via !== null; node = nodes[node.via])
    path.push(`${node.name}@${node.version}`);
  return path.reverse();
}
