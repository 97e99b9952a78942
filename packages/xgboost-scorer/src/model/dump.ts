// Reads the array that `dump_model` writes, together with the options that say what it lacks.
import { arrangeColumns } from "./columns.ts";
import { dumpTree } from "./dump-tree.ts";
import { expectEach, expectFinite, expectInteger, expectList, refuse } from "./expect.ts";
import { ForestBuilder } from "./forest.ts";
import { MAX_CLASSES, type Model } from "./model.ts";
import { baseMargins, checkClassCount, findObjective } from "./objectives.ts";
import type { ModelOptions } from "./options.ts";

export function readDump(trees: unknown[], options: ModelOptions, indexedNames?: string[]): Model {
  const objective = findObjective(options.objective ?? "binary:logistic", "the option objective");
  const classCount = expectInteger(options.numClass ?? 1, "the option numClass", 0, MAX_CLASSES) || 1;
  checkClassCount(objective, classCount, "the option numClass");
  const parallel = expectInteger(options.numParallelTree ?? 1, "the option numParallelTree", 1, 2 ** 31 - 1);
  if (trees.length % (classCount * parallel) !== 0) {
    refuse("the dump", `has ${trees.length} trees, not a multiple of numClass × numParallelTree`);
  }
  const weights = readWeights(options.treeWeights, trees.length);

  const builder = new ForestBuilder();
  for (const [index, tree] of trees.entries()) {
    builder.addTree(
      dumpTree(tree, `tree ${index}`),
      Math.floor(index / parallel) % classCount,
      weights[index] ?? 1,
    );
  }
  const { forest, inputs } = builder.finish();
  return {
    forest,
    inputs,
    ...arrangeColumns(inputs, options.features, indexedNames),
    objective,
    baseMargins: baseMargins(
      objective,
      [options.baseScore ?? 0.5].flat(),
      classCount,
      "the option baseScore",
    ),
  };
}

function readWeights(option: unknown, treeCount: number): number[] {
  const place = "the option treeWeights";
  return option == null ? [] : expectEach(expectList(option, place, treeCount), place, expectFinite);
}
