// Follows one row down one tree, through any kind of split.
import type { Forest, Tree } from "../model/forest.ts";

/** One level down from a numeric split. A leaf steps to itself. */
export function step(
  lefts: Int32Array,
  slots: Int32Array,
  thresholds: Float32Array,
  cells: Float32Array,
  rowStart: number,
  node: number,
): number {
  // `| 0` spares the engine its overflow checks, and unary plus on a comparison compiles without a branch.
  const value = cells[(rowStart + (slots[node] as number)) | 0] as number;
  return ((lefts[node] as number) + +(value >= (thresholds[node] as number))) | 0;
}

/** One level down from any node. */
export function childOf(forest: Forest, cells: Float32Array, rowStart: number, node: number): number {
  const { lefts, slots, thresholds } = forest;
  const members = forest.categories[node];
  if (!members) return step(lefts, slots, thresholds, cells, rowStart, node);

  const slot = slots[node] as number;
  const oddness = slot & 1;
  const value = cells[rowStart + slot - oddness] as number;
  const goesRight = Number.isNaN(value) ? oddness === 1 : members.has(value);
  return (lefts[node] as number) + +goesRight;
}

export function findLeaf(forest: Forest, tree: Tree, cells: Float32Array, rowStart: number): number {
  const { lefts, slots, thresholds } = forest;
  let node = tree.root;
  if (tree.categorical) while (lefts[node] !== node) node = childOf(forest, cells, rowStart, node);
  else while (lefts[node] !== node) node = step(lefts, slots, thresholds, cells, rowStart, node);
  return node;
}
