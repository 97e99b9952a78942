// Checks and reads the nested nodes of one tree in a dump.
import {
  describe,
  expectCategories,
  expectCover,
  expectFinite,
  expectInteger,
  expectList,
  expectRecord,
  expectThreshold,
  type Fields,
  isRecord,
  refuse,
  refuseValue,
} from "./expect.ts";
import type { SourceNode, SourceTree } from "./forest.ts";

export function dumpTree(tree: unknown, place: string): SourceTree<Fields> {
  const seen = new Set<number>();
  return {
    root: expectRecord(tree, place),
    read(node: Fields): SourceNode<Fields> {
      const id = expectInteger(node.nodeid, `${place}: a nodeid`, 0, 2 ** 31 - 1);
      if (seen.has(id)) refuse(`${place}, node ${id}`, "is reached twice");
      seen.add(id);
      return readNode(node, id, `${place}, node ${id}:`);
    },
  };
}

function readNode(node: Fields, id: number, place: string): SourceNode<Fields> {
  const cover = expectCover(node.cover, `${place} cover`);
  if ("leaf" in node) return { id, cover, value: expectFinite(node.leaf, `${place} leaf`) };

  const feature = readFeature(node.split, `${place} split`);
  const yes = findChild(node, "yes", place);
  const no = findChild(node, "no", place);
  if (node.split_condition === undefined && node.missing === undefined) {
    // An indicator: every value that is present reaches this threshold.
    return { id, cover, feature, condition: -Infinity, missingGoesRight: false, left: no, right: yes };
  }

  if (node.missing !== node.yes && node.missing !== node.no) {
    refuseValue(`${place} missing`, `${node.yes} or ${node.no}`, node.missing);
  }
  const condition = Array.isArray(node.split_condition)
    ? expectCategories(node.split_condition, `${place} split_condition`)
    : expectThreshold(node.split_condition, `${place} split_condition`);
  const [left, right] = typeof condition === "number" ? [yes, no] : [no, yes];
  return { id, cover, feature, condition, missingGoesRight: node.missing === right.nodeid, left, right };
}

// Old versions write an unnamed column as a bare number.
function readFeature(split: unknown, place: string): string {
  return typeof split === "string" || Number.isInteger(split)
    ? String(split)
    : refuseValue(place, "a name", split);
}

function findChild(node: Fields, branch: "yes" | "no", place: string): Fields {
  const id = node[branch];
  if (typeof id !== "number") refuseValue(`${place} ${branch}`, "a node id", id);
  const children = expectList(node.children, `${place} children`).filter(isRecord);
  return (
    children.find((child) => child.nodeid === id) ??
    refuse(`${place} ${branch}`, `is ${describe(id)}, but no child has that nodeid`)
  );
}
