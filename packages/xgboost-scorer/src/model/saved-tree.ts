// Checks and reads the parallel arrays of one tree in a saved model.
// Pruned nodes stay in the arrays with meaningless fields, so a node is checked only once it is reached.
import type { CategorySet } from "./category-set.ts";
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
} from "./expect.ts";
import type { SourceNode, SourceTree } from "./forest.ts";

const NO_CHILD = -1;

type Check<T> = (value: unknown, place: string) => T;

export function savedTree(value: unknown, place: string, nameColumn: Check<string>): SourceTree<number> {
  const tree = expectRecord(value, place);
  const nodeCount = checkArrays(tree, place);
  const categoriesOf = categoryReader(tree, place);
  const expectChild: Check<number> = (child, at) => expectInteger(child, at, 1, nodeCount - 1);
  const seen = new Uint8Array(nodeCount);

  function read(id: number): SourceNode<number> {
    const raw = (name: string): unknown => (tree[name] as unknown[] | undefined)?.[id];
    const field = <T>(name: string, check: Check<T>): T => check(raw(name), `${place}.${name}[${id}]`);
    if (seen[id]) refuse(`${place}, node ${id}`, "is reached twice");
    seen[id] = 1;

    const cover = field("sum_hessian", expectCover);
    if (raw("left_children") === NO_CHILD && raw("right_children") === NO_CHILD) {
      return { id, cover, value: field("split_conditions", expectFinite) };
    }
    const categorical = tree.split_type !== undefined && field("split_type", expectFlag);
    return {
      id,
      cover,
      feature: field("split_indices", nameColumn),
      condition: categorical ? categoriesOf(id) : field("split_conditions", expectThreshold),
      missingGoesRight: !field("default_left", expectFlag),
      left: field("left_children", expectChild),
      right: field("right_children", expectChild),
    };
  }
  return { root: 0, read };
}

function expectFlag(value: unknown, place: string): boolean {
  return typeof value === "boolean" ? value : expectInteger(value, place, 0, 1) === 1;
}

/** Returns the number of nodes. */
function checkArrays(tree: Fields, place: string): number {
  const leafSize = isRecord(tree.tree_param) ? tree.tree_param.size_leaf_vector : undefined;
  if (leafSize !== undefined && ![0, 1, "0", "1"].some((scalar) => scalar === leafSize)) {
    refuse(
      `${place}.tree_param.size_leaf_vector`,
      `is ${describe(leafSize)}, but vector leaves are not supported`,
    );
  }
  const { length } = expectList(tree.left_children, `${place}.left_children`);
  if (length === 0) refuse(place, "has no nodes");
  const optional = ["sum_hessian", "split_type"].filter((name) => tree[name] !== undefined);
  for (const name of ["right_children", "split_indices", "split_conditions", "default_left", ...optional]) {
    expectList(tree[name], `${place}.${name}`, length);
  }
  return length;
}

function categoryReader(tree: Fields, place: string): (id: number) => CategorySet {
  const list = (name: string, length?: number): unknown[] =>
    expectList(tree[name] ?? [], `${place}.${name}`, length);
  const nodes = list("categories_nodes");
  const starts = list("categories_segments", nodes.length);
  const sizes = list("categories_sizes", nodes.length);
  const categories = list("categories");
  const positions = new Map(Array.from(nodes, (id, position) => [id, position]));
  // Segments do not overlap in a sound file. Holding them to that keeps reading linear in its size.
  let unread = categories.length;

  return (id) => {
    const at = positions.get(id) ?? refuse(`${place}.categories_nodes`, `lacks the categorical node ${id}`);
    const start = expectInteger(starts[at], `${place}.categories_segments[${at}]`, 0, categories.length);
    const most = Math.min(unread, categories.length - start);
    const size = expectInteger(sizes[at], `${place}.categories_sizes[${at}]`, 0, most);
    unread -= size;
    return expectCategories(categories.slice(start, start + size), `${place}, node ${id}: categories`);
  };
}
