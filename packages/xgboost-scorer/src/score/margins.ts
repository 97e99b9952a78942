// The hot loops: they add up the leaves that rows reach.
//
// Each step down a tree waits for the step before it, so one walk leaves the processor mostly idle.
// These loops run several walks side by side, in local variables, which is why they are written out.
// Sums are float32 and in tree order, as XGBoost's are.
import type { Forest, Tree } from "../model/forest.ts";
import { findLeaf, step } from "./walk.ts";

const LANES = 8;

/** Near the root, asking whether every lane has reached a leaf costs more than it saves. */
const FIRST_LEVEL_CHECKED = 7;

/** Rows in slots, and where their margins go. */
export interface Block {
  cells: Float32Array;
  rowWidth: number;
  rowCount: number;
  margins: Float32Array;
  classCount: number;
}

/** Takes all rows through one tree before the next, so that the tree stays in the nearest cache. */
export function addBlockMargins(forest: Forest, block: Block): void {
  const { cells, rowWidth, rowCount, margins, classCount } = block;
  const inLanes = rowCount - (rowCount % LANES);
  if (inLanes > 0) {
    for (const tree of forest.trees) {
      if (tree.categorical) addOneByOne(forest, tree, block, inLanes);
      else addInLanes(forest, tree, block, inLanes);
    }
  }
  for (let row = inLanes; row < rowCount; row++) {
    addRowMargins(forest, cells, row * rowWidth, margins, row * classCount);
  }
}

function add(margins: Float32Array, at: number, value: number | undefined): void {
  margins[at] = (margins[at] as number) + (value as number);
}

function areLeaves(lefts: Int32Array, a: number, b: number, c: number, d: number): boolean {
  return lefts[a] === a && lefts[b] === b && lefts[c] === c && lefts[d] === d;
}

function addOneByOne(forest: Forest, tree: Tree, block: Block, rowCount: number): void {
  const { cells, rowWidth, margins, classCount } = block;
  for (let row = 0; row < rowCount; row++) {
    add(
      margins,
      row * classCount + tree.classIndex,
      forest.values[findLeaf(forest, tree, cells, row * rowWidth)],
    );
  }
}

/** Eight rows at a time through one numeric tree. */
function addInLanes(forest: Forest, tree: Tree, block: Block, rowCount: number): void {
  const { lefts, slots, thresholds, values } = forest;
  const { cells, rowWidth, margins, classCount } = block;
  const { root, depth, classIndex } = tree;
  for (let row = 0; row < rowCount; row += LANES) {
    const rowA = (row * rowWidth) | 0;
    const rowB = (rowA + rowWidth) | 0;
    const rowC = (rowB + rowWidth) | 0;
    const rowD = (rowC + rowWidth) | 0;
    const rowE = (rowD + rowWidth) | 0;
    const rowF = (rowE + rowWidth) | 0;
    const rowG = (rowF + rowWidth) | 0;
    const rowH = (rowG + rowWidth) | 0;
    let a = root;
    let b = root;
    let c = root;
    let d = root;
    let e = root;
    let f = root;
    let g = root;
    let h = root;
    for (let level = 0; level < depth; level++) {
      if (level >= FIRST_LEVEL_CHECKED && areLeaves(lefts, a, b, c, d) && areLeaves(lefts, e, f, g, h)) break;
      a = step(lefts, slots, thresholds, cells, rowA, a);
      b = step(lefts, slots, thresholds, cells, rowB, b);
      c = step(lefts, slots, thresholds, cells, rowC, c);
      d = step(lefts, slots, thresholds, cells, rowD, d);
      e = step(lefts, slots, thresholds, cells, rowE, e);
      f = step(lefts, slots, thresholds, cells, rowF, f);
      g = step(lefts, slots, thresholds, cells, rowG, g);
      h = step(lefts, slots, thresholds, cells, rowH, h);
    }
    const at = row * classCount + classIndex;
    add(margins, at, values[a]);
    add(margins, at + classCount, values[b]);
    add(margins, at + classCount * 2, values[c]);
    add(margins, at + classCount * 3, values[d]);
    add(margins, at + classCount * 4, values[e]);
    add(margins, at + classCount * 5, values[f]);
    add(margins, at + classCount * 6, values[g]);
    add(margins, at + classCount * 7, values[h]);
  }
}

/** One row through eight trees at a time. */
function addRowMargins(
  forest: Forest,
  cells: Float32Array,
  start: number,
  margins: Float32Array,
  at: number,
): void {
  const { trees, lefts, slots, thresholds, values } = forest;
  const inLanes = forest.categories.length > 0 ? 0 : trees.length - (trees.length % LANES);
  for (let index = 0; index < inLanes; index += LANES) {
    const treeA = trees[index] as Tree;
    const treeB = trees[index + 1] as Tree;
    const treeC = trees[index + 2] as Tree;
    const treeD = trees[index + 3] as Tree;
    const treeE = trees[index + 4] as Tree;
    const treeF = trees[index + 5] as Tree;
    const treeG = trees[index + 6] as Tree;
    const treeH = trees[index + 7] as Tree;
    let a = treeA.root;
    let b = treeB.root;
    let c = treeC.root;
    let d = treeD.root;
    let e = treeE.root;
    let f = treeF.root;
    let g = treeG.root;
    let h = treeH.root;
    const depth = Math.max(
      treeA.depth,
      treeB.depth,
      treeC.depth,
      treeD.depth,
      treeE.depth,
      treeF.depth,
      treeG.depth,
      treeH.depth,
    );
    for (let level = 0; level < depth; level++) {
      if (level >= FIRST_LEVEL_CHECKED && areLeaves(lefts, a, b, c, d) && areLeaves(lefts, e, f, g, h)) break;
      a = step(lefts, slots, thresholds, cells, start, a);
      b = step(lefts, slots, thresholds, cells, start, b);
      c = step(lefts, slots, thresholds, cells, start, c);
      d = step(lefts, slots, thresholds, cells, start, d);
      e = step(lefts, slots, thresholds, cells, start, e);
      f = step(lefts, slots, thresholds, cells, start, f);
      g = step(lefts, slots, thresholds, cells, start, g);
      h = step(lefts, slots, thresholds, cells, start, h);
    }
    add(margins, at + treeA.classIndex, values[a]);
    add(margins, at + treeB.classIndex, values[b]);
    add(margins, at + treeC.classIndex, values[c]);
    add(margins, at + treeD.classIndex, values[d]);
    add(margins, at + treeE.classIndex, values[e]);
    add(margins, at + treeF.classIndex, values[f]);
    add(margins, at + treeG.classIndex, values[g]);
    add(margins, at + treeH.classIndex, values[h]);
  }
  for (let index = inLanes; index < trees.length; index++) {
    const tree = trees[index] as Tree;
    add(margins, at + tree.classIndex, values[findLeaf(forest, tree, cells, start)]);
  }
}
