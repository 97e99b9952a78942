// The rules of scoring at their plainest, to hold the fast code against.
import { FEATURES } from "./trees.ts";

function follow(node, row) {
  const value = Math.fround(row[node.feature] ?? Number.NaN);
  if (Number.isNaN(value)) return node[node.missing];
  if (Array.isArray(node.test))
    return value >= 0 && node.test.includes(Math.trunc(value)) ? node.yes : node.no;
  return value < Math.fround(node.test) ? node.yes : node.no;
}

export const leafOf = (node, row) => (node.yes ? leafOf(follow(node, row), row) : node);

export const marginOf = (trees, row) =>
  trees.reduce((sum, tree) => Math.fround(sum + Math.fround(leafOf(tree, row).value)), 0);

function expectedValue(node, row, known) {
  if (!node.yes) return Math.fround(node.value);
  if (known.includes(node.feature)) return expectedValue(follow(node, row), row, known);
  const part = (child) => (child.cover / node.cover) * expectedValue(child, row, known);
  return part(node.yes) + part(node.no);
}

const ordersOf = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((first) =>
        ordersOf(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
      );

/** Shapley values by their definition: a feature's mean gain over every order of learning the features. */
export function shapleyValues(trees, row) {
  const worth = (known) => trees.reduce((sum, tree) => sum + expectedValue(tree, row, known), 0);
  const orders = ordersOf(FEATURES);
  const meanGain = (feature) =>
    orders.reduce((sum, order) => {
      const before = order.slice(0, order.indexOf(feature));
      return sum + (worth([...before, feature]) - worth(before)) / orders.length;
    }, 0);
  return [...FEATURES.map(meanGain), worth([])];
}
