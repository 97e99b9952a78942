// Made-up trees in a plain nested form, written out as either kind of model file.
// A split is `{ feature, test, missing, yes, no }`, where `test` is a threshold or a list of categories.
import fc from "fast-check";

export const FEATURES = ["a", "b", "c", "d"];

export const leaf = (value, cover = 1) => ({ value, cover });

export const split = (feature, test, yes, no, missing = "yes") => ({
  feature,
  test,
  missing,
  yes,
  no,
  cover: yes.cover + no.cover,
});

/** Gives each node an id, depth first, so that ids differ from the scorer's own order. */
export function numbered(tree) {
  let next = 0;
  const visit = (node) => ({
    ...node,
    id: next++,
    ...(node.yes && { no: visit(node.no), yes: visit(node.yes) }),
  });
  return visit(tree);
}

export function toDump(trees) {
  const write = ({ id, cover, value, feature, test, missing, yes, no }) =>
    yes
      ? {
          nodeid: id,
          cover,
          split: feature,
          split_condition: test,
          yes: yes.id,
          no: no.id,
          missing: { yes, no }[missing].id,
          children: [write(no), write(yes)],
        }
      : { nodeid: id, cover, leaf: value };
  return trees.map((tree) => write(numbered(tree)));
}

function toArrays(tree) {
  const flatten = (node) => (node.yes ? [node, ...flatten(node.no), ...flatten(node.yes)] : [node]);
  const nodes = flatten(numbered(tree));
  const isSet = (node) => Array.isArray(node.test);
  const leftOf = (node) => (isSet(node) ? "no" : "yes");
  const sets = nodes.filter(isSet);
  return {
    left_children: nodes.map((node) => node[leftOf(node)]?.id ?? -1),
    right_children: nodes.map((node) => (isSet(node) ? node.yes : node.no)?.id ?? -1),
    split_indices: nodes.map((node) => Math.max(0, FEATURES.indexOf(node.feature))),
    split_conditions: nodes.map((node) => (isSet(node) ? Number.NaN : (node.test ?? node.value))),
    split_type: nodes.map((node) => Number(isSet(node))),
    default_left: nodes.map((node) => Number(node.missing === leftOf(node))),
    sum_hessian: nodes.map((node) => node.cover),
    categories: sets.flatMap((node) => node.test),
    categories_nodes: sets.map((node) => node.id),
    categories_sizes: sets.map((node) => node.test.length),
    categories_segments: sets.map((_, at) => sets.slice(0, at).flatMap((node) => node.test).length),
  };
}

export function toSaved(trees, { objective = "reg:squarederror", numClass = 1, baseScore = 0 } = {}) {
  return {
    learner: {
      objective: { name: objective },
      feature_names: [...FEATURES],
      learner_model_param: { base_score: String(baseScore), num_class: String(numClass), num_feature: "4" },
      gradient_booster: {
        name: "gbtree",
        model: { trees: trees.map(toArrays), tree_info: trees.map((_, index) => index % numClass) },
      },
    },
  };
}

// Thresholds and values share a small pool, so that rows often sit exactly on a split.
const edge = fc.constantFrom(0, -0, 0.1, Math.fround(0.1), 0.099999994, 1, 2, 2.5, 3, -0.5, 1e39, -Infinity);
const number = fc.oneof(edge, fc.double({ min: -4, max: 4, noNaN: true }));
const aLeaf = fc.tuple(fc.integer({ min: -1000, max: 1000 }), fc.integer({ min: 1, max: 50 }));
const side = fc.constantFrom("yes", "no");

function treesOf(test) {
  // Long spines reach past the depth at which the hot loops start to look for an early end.
  const grow = (branch) =>
    fc
      .tuple(
        aLeaf,
        fc.array(fc.tuple(fc.constantFrom(...FEATURES), test, side, side, branch), { maxLength: 11 }),
      )
      .map(([[value, cover], spine]) =>
        spine.reduce(
          (tree, [feature, condition, missing, at, other]) =>
            split(feature, condition, ...(at === "yes" ? [tree, other] : [other, tree]), missing),
          leaf(value / 700, cover),
        ),
      );
  const leaves = aLeaf.map(([value, cover]) => leaf(value / 700, cover));
  return grow(fc.oneof({ arbitrary: leaves, weight: 6 }, grow(leaves)));
}

const categories = fc.uniqueArray(fc.nat(4));

export const anyForest = fc.oneof(
  fc.array(treesOf(number), { maxLength: 10 }),
  fc.array(fc.oneof(treesOf(number), treesOf(fc.oneof(number, categories))), { maxLength: 6 }),
);

const cell = fc.oneof(number, number, fc.constantFrom(null, undefined, Number.NaN));

export const anyRow = fc.record(Object.fromEntries(FEATURES.map((name) => [name, cell])), {
  requiredKeys: [],
});
