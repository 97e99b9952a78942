// Reads the `learner` that `save_model` writes, in the layouts of XGBoost 1.0 to 3.4.
import { type Columns, MAX_COLUMNS, namedColumns, numberedColumns } from "./columns.ts";
import {
  describe,
  expectEach,
  expectFinite,
  expectInteger,
  expectList,
  expectNames,
  expectRecord,
  type Fields,
  isRecord,
  refuse,
} from "./expect.ts";
import { ForestBuilder } from "./forest.ts";
import { MAX_CLASSES, type Model } from "./model.ts";
import { baseMargins, checkClassCount, findObjective } from "./objectives.ts";
import { type ModelOptions, refuseContradictions } from "./options.ts";
import { savedTree } from "./saved-tree.ts";

const PARAMETERS = "learner.learner_model_param";
const BOOSTER = "learner.gradient_booster";

export function readSaved(value: unknown, options: ModelOptions): Model {
  const learner = expectRecord(value, "learner");
  const objective = findObjective(
    expectRecord(learner.objective, "learner.objective").name,
    "learner.objective.name",
  );
  const { classCount, columnCount, baseScores } = readParameters(learner.learner_model_param);
  checkClassCount(objective, classCount, `${PARAMETERS}.num_class`);
  const margins = baseMargins(objective, baseScores, classCount, `${PARAMETERS}.base_score`);
  const columns = readColumns(learner.feature_names, columnCount);
  const booster = readBooster(learner.gradient_booster);

  refuseContradictions(options, {
    objective: () => objective.name,
    baseScore: () => Array.from(margins, (_, classIndex) => baseScores[classIndex % baseScores.length]),
    numClass: () => classCount,
    numParallelTree: () => booster.parallelTrees ?? options.numParallelTree,
    treeWeights: () => booster.weights,
    features: () => Array.from({ length: columns.count }, (_, column) => columns.nameOf(column)),
  });
  return { ...readTrees(booster, columns, classCount), columns, objective, baseMargins: margins };
}

/** Scalar parameters are strings. One that is no number stays as it is, for the refusal to quote. */
function scalar(value: unknown): unknown {
  return typeof value === "string" && value.trim() !== "" && !Number.isNaN(Number(value))
    ? Number(value)
    : value;
}

function readParameters(value: unknown): { classCount: number; columnCount: number; baseScores: unknown[] } {
  const { num_class, num_feature, num_target, base_score } = expectRecord(value, PARAMETERS);
  if (scalar(num_target ?? 1) !== 1) {
    refuse(
      `${PARAMETERS}.num_target`,
      `is ${describe(num_target)}, but multi-target models are not supported`,
    );
  }
  const scores =
    typeof base_score === "string" ? base_score.replace(/^\[|\]$/g, "").split(",") : [base_score];
  return {
    classCount: expectInteger(scalar(num_class), `${PARAMETERS}.num_class`, 0, MAX_CLASSES) || 1,
    columnCount: expectInteger(scalar(num_feature), `${PARAMETERS}.num_feature`, 0, MAX_COLUMNS),
    baseScores: scores.map(scalar),
  };
}

function readColumns(names: unknown, count: number): Columns {
  const place = "learner.feature_names";
  const unnamed = expectList(names ?? [], place).length === 0;
  return unnamed ? numberedColumns(count) : namedColumns(expectNames(names, place, count));
}

interface Booster {
  place: string;
  trees: unknown[];
  classes: unknown[];
  weights: number[];
  parallelTrees: unknown;
}

function readBooster(value: unknown): Booster {
  const booster = expectRecord(value, BOOSTER);
  if (booster.name !== "gbtree" && booster.name !== "dart") {
    refuse(
      `${BOOSTER}.name`,
      `is ${describe(booster.name)}, which is not supported. Supported: gbtree, dart`,
    );
  }
  const nested = isRecord(booster.gbtree) ? booster.gbtree : undefined;
  const place = nested ? `${BOOSTER}.gbtree.model` : `${BOOSTER}.model`;
  const model = expectRecord((nested ?? booster).model, place);
  const parameters = expectRecord(model.gbtree_model_param ?? {}, `${place}.gbtree_model_param`);
  const trees = expectList(model.trees, `${place}.trees`);
  if (scalar(parameters.num_trees ?? trees.length) !== trees.length) {
    refuse(`${place}.trees`, `has ${trees.length} trees, but num_trees is ${describe(parameters.num_trees)}`);
  }
  return {
    place,
    trees,
    classes: expectList(model.tree_info, `${place}.tree_info`, trees.length),
    weights: readWeights(booster, model, place, trees.length),
    parallelTrees: scalar(parameters.num_parallel_tree),
  };
}

// From 3.3 a dart model is named `gbtree`, and from 3.4 its weights are inside `model`.
function readWeights(booster: Fields, model: Fields, modelPlace: string, treeCount: number): number[] {
  const present = (list: unknown): boolean =>
    list !== undefined && !(Array.isArray(list) && list.length === 0);
  const [weights, place] = present(model.weight_drop)
    ? [model.weight_drop, `${modelPlace}.weight_drop`]
    : [booster.weight_drop, `${BOOSTER}.weight_drop`];
  if (!present(weights) && booster.name !== "dart") return new Array(treeCount).fill(1);
  return expectEach(expectList(weights, place, treeCount), place, expectFinite);
}

function readTrees(
  { place, trees, classes, weights }: Booster,
  columns: Columns,
  classCount: number,
): Pick<Model, "forest" | "inputs" | "inputColumns"> {
  const columnOf = new Map<string, number>();
  const nameColumn = (value: unknown, at: string): string => {
    const column = expectInteger(value, at, 0, columns.count - 1);
    const name = columns.nameOf(column);
    columnOf.set(name, column);
    return name;
  };
  const builder = new ForestBuilder();
  for (const [index, tree] of trees.entries()) {
    const classIndex = expectInteger(classes[index], `${place}.tree_info[${index}]`, 0, classCount - 1);
    builder.addTree(
      savedTree(tree, `${place}.trees[${index}]`, nameColumn),
      classIndex,
      weights[index] as number,
    );
  }
  const { forest, inputs } = builder.finish();
  return { forest, inputs, inputColumns: inputs.map((name) => columnOf.get(name) as number) };
}
