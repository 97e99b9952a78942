// A tree's nodes as nested branches, for drawing. Each package is opened once, at its shortest way from the root.
import type { InstallEdge } from "../../model/install/install.ts";
import type { Advisory } from "../../model/package/advisory.ts";
import type { Tree, TreeNode } from "./tree.ts";

// Far past any real chain of dependencies, and within what a browser nests.
const DEEPEST = 100;

export interface Branch {
  /** `null` for the root. */
  edge: InstallEdge | null;
  index: number | null;
  /** Absent where the edge could not be resolved. */
  node: TreeNode | undefined;
  /** The package is opened at another branch. */
  isRepeat: boolean;
  advisories: Advisory[];
  /** Of the package and of those that are opened below it. */
  totalBytes: number;
  /** An advisory, a conflict or an unresolved dependency. */
  hasTroubleBelow: boolean;
  children: Branch[];
}

const isTroubled = ({ edge, advisories, hasTroubleBelow }: Branch): boolean =>
  hasTroubleBelow || advisories.length > 0 || Boolean(edge?.failure || edge?.conflict);

export function branchesOf({ nodes, advisories }: Pick<Tree, "nodes" | "advisories">): Branch {
  function branchAt(edge: InstallEdge | null, from: number | null, depth: number): Branch {
    const index = edge ? edge.to : 0;
    const node = index === null ? undefined : nodes[index];
    const isRepeat = node !== undefined && node.via !== from;
    const opened = isRepeat ? undefined : node;
    const edges = (depth < DEEPEST && opened?.edges) || [];
    const children = edges
      .toSorted((a, b) => (a.name < b.name ? -1 : 1))
      .map((each) => branchAt(each, index, depth + 1));
    return {
      edge,
      index,
      node,
      isRepeat,
      advisories: advisories
        .filter(({ name, version }) => name === opened?.name && version === opened.version)
        .map(({ advisory }) => advisory),
      totalBytes: children.reduce((sum, { totalBytes }) => sum + totalBytes, opened?.bytes ?? 0),
      hasTroubleBelow: children.some(isTroubled),
      children,
    };
  }
  return branchAt(null, null, 0);
}
