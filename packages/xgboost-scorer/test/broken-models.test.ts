import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { Scorer } from "../src/index.ts";
import { leaf, split, toDump, toSaved } from "./support/trees.ts";

const trees = () => [leaf(1), split("a", 1, leaf(1), split("b", [1, 2], leaf(2), leaf(3)))];

/** Sets the value at a dotted path. */
function changed(model, path, value) {
  const keys = path.split(".");
  const last = keys.pop();
  keys.reduce((parent, key) => parent[key], model)[last] = value;
  return model;
}

describe("a dump", () => {
  it.each([
    ["1.children.0.yes", 9, "tree 1, node 1: yes is 9, but no child has that nodeid"],
    ["1.missing", 7, "tree 1, node 0: missing must be 4 or 1, but is 7"],
    ["1.children", undefined, "tree 1, node 0: children must be a list, but is absent"],
    ["1.split_condition", "1", 'tree 1, node 0: split_condition must be a number, but is "1"'],
    ["1.split_condition", undefined, "tree 1, node 0: split_condition must be a number, but is absent"],
    ["1.children.0.split_condition", [-1], "tree 1, node 1: split_condition[0] must be a whole number"],
    ["1.split", null, "tree 1, node 0: split must be a name"],
    ["0.leaf", [1, 2], "tree 0, node 0: leaf must be a finite float32 number, but is a list of 2"],
    ["0", "0:leaf=1", "tree 0 must be an object"],
  ])("is refused when %s is %j", async (path, value, message) => {
    await expect(Scorer.create(changed(toDump(trees()), path, value))).rejects.toThrow(message);
  });

  it("is refused when a node contains itself", async () => {
    const node = { nodeid: 0, split: "a", yes: 0, no: 1, children: [{ nodeid: 1, leaf: 0 }] };
    node.children.push(node);
    await expect(Scorer.create([node])).rejects.toThrow("tree 0, node 0 is reached twice");
  });

  it.each([
    [{ objective: "survival:cox" }, 'objective is "survival:cox", which is not supported'],
    [{ objective: "multi:softprob" }, "numClass must be 2 or more"],
    [{ numClass: 2 }, "the objective binary:logistic has no classes"],
    [{ objective: "multi:softmax", numClass: 3 }, "has 2 trees, not a multiple"],
    [{ baseScore: 1 }, "baseScore must be between 0 and 1"],
    [{ objective: "count:poisson", baseScore: 0 }, "baseScore must be above 0"],
    [{ baseScore: [0.1, 0.2] }, "one number, or one for each class"],
    [{ treeWeights: [1] }, "treeWeights must be a list of 2"],
    [{ features: ["a"] }, 'features lacks "b"'],
    [{ features: ["a", "b", "a"] }, 'features[2] repeats the name "a"'],
  ])("is refused with the options %j", async (options, message) => {
    await expect(Scorer.create(toDump(trees()), undefined, options)).rejects.toThrow(message);
  });
});

describe("a saved model", () => {
  const TREE = "gradient_booster.model.trees.1";

  it.each([
    [`${TREE}.left_children.0`, 5, "trees[1].left_children[0] must be a whole number from 1 to 4, but is 5"],
    [`${TREE}.left_children.1`, 1, "trees[1], node 1 is reached twice"],
    [`${TREE}.right_children.0`, -1, "trees[1].right_children[0]"],
    [`${TREE}.split_indices.0`, 4, "trees[1].split_indices[0] must be a whole number from 0 to 3"],
    [`${TREE}.split_conditions.0`, Number.NaN, "trees[1].split_conditions[0] must be a number"],
    [`${TREE}.default_left`, [1], "trees[1].default_left must be a list of 5, but is a list of 1"],
    [`${TREE}.categories_nodes`, [0], "lacks the categorical node 1"],
    [`${TREE}.categories_sizes`, [3], "trees[1].categories_sizes[0]"],
    [`${TREE}.tree_param`, { size_leaf_vector: "3" }, "vector leaves are not supported"],
    ["gradient_booster.model.tree_info.1", 1, "tree_info[1]"],
    ["gradient_booster.model.gbtree_model_param", { num_trees: "3" }, 'has 2 trees, but num_trees is "3"'],
    ["gradient_booster.name", "gblinear", '"gblinear", which is not supported'],
    ["gradient_booster.name", "dart", "weight_drop must be a list of 2, but is absent"],
    ["objective.name", "binary:hinge", '"binary:hinge", which is not supported'],
    ["learner_model_param.num_target", "2", "multi-target models are not supported"],
    ["learner_model_param.base_score", "[]", "base_score must be a finite float32 number"],
    ["learner_model_param.num_feature", "1e12", "num_feature must be a whole number from 0 to 16777216"],
  ])("is refused when %s is %j", async (path, value, message) => {
    await expect(Scorer.create(changed(toSaved(trees()), `learner.${path}`, value))).rejects.toThrow(message);
  });

  it.each([{ objective: "reg:gamma" }, { baseScore: 2 }, { treeWeights: [1, 2] }, { features: ["b", "a"] }])(
    "refuses the option %j, which contradicts it",
    async (options) => {
      await expect(Scorer.create(toSaved(trees()), undefined, options)).rejects.toThrow("records otherwise");
    },
  );
});

it.each([
  ["nothing", undefined, "the top level must be a list of trees"],
  ["an empty file", Buffer.alloc(0), "there is no content"],
  ["gzip", gzipSync("[]"), "Unpack it first"],
  ["Latin-1", Buffer.from('["größe"]', "latin1"), "not utf-8 text"],
  ["an absent file", "/no/such/model.json", "/no/such/model.json"],
])("names the cause when given %s", async (_, source, message) => {
  await expect(Scorer.create(source)).rejects.toThrow(message);
});

it.each([
  [{ a: 1, b: 1 }, '"a" and "b" share the id 1'],
  [{ a: 1.5 }, 'the id of "a" must be a whole number'],
  [["a"], "must be a plain object"],
  [new Map([["a", 1]]), "must be a plain object"],
])("refuses the feature index %o", async (index, message) => {
  await expect(Scorer.create([], index)).rejects.toThrow(message);
});
