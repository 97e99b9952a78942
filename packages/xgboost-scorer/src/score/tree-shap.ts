// Exact TreeSHAP: each feature's Shapley value, where an unknown feature follows the training rows.
import { type Forest, SLOTS_PER_INPUT } from "../model/forest.ts";
import type { Model } from "../model/model.ts";
import { ShapPath } from "./shap-path.ts";
import { childOf } from "./walk.ts";

const MAX_DEPTH = 1000;

export class TreeShap {
  readonly #model: Model;
  /** One for each depth. The first stays empty. */
  readonly #paths: ShapPath[];
  readonly #biases: number[];

  constructor(model: Model) {
    const { forest, inputs, baseMargins } = model;
    const depth = forest.trees.reduce((deepest, tree) => Math.max(deepest, tree.depth), 0);
    if (depth > MAX_DEPTH)
      throw new Error(`Contributions need trees at most ${MAX_DEPTH} deep, not ${depth}.`);
    this.#model = model;
    this.#paths = Array.from(
      { length: depth + 1 },
      (_, level) => new ShapPath(Math.min(level, inputs.length)),
    );
    this.#biases = Array.from(baseMargins);
    for (const [index, { root, classIndex }] of forest.trees.entries()) {
      const mean = meanValue(forest, root);
      if (!Number.isFinite(mean)) {
        throw new Error(
          `Contributions need the cover of every node, which tree ${index} lacks. ` +
            "Use save_model, or dump_model with with_stats=True.",
        );
      }
      this.#biases[classIndex] = (this.#biases[classIndex] as number) + mean;
    }
  }

  /** For each class: one value per column, then the bias. */
  contributions(cells: Float32Array): number[][] {
    const { forest, columns } = this.#model;
    const perClass = this.#biases.map((bias) => new Float64Array(columns.count + 1).fill(bias, -1));
    for (const { root, classIndex } of forest.trees)
      this.#visit(root, 0, cells, perClass[classIndex] as Float64Array);
    return perClass.map((totals) => Array.from(totals));
  }

  #visit(node: number, depth: number, cells: Float32Array, totals: Float64Array): void {
    const { forest } = this.#model;
    const path = this.#paths[depth] as ShapPath;
    const left = forest.lefts[node] as number;
    if (left === node) {
      this.#credit(path, forest.values[node] as number, totals);
      return;
    }

    // A feature that splits twice on a path stands on it once, with both splits' shares multiplied.
    const input = Math.floor((forest.slots[node] as number) / SLOTS_PER_INPUT);
    const earlier = path.indexOf(input);
    const earlierShare = earlier < 0 ? 1 : (path.shares[earlier] as number);
    const taken = earlier < 0 || path.follows[earlier] === 1 ? childOf(forest, cells, 0, node) : -1;
    if (earlier >= 0) path.remove(earlier);

    const childPath = this.#paths[depth + 1] as ShapPath;
    for (let child = left; child <= left + 1; child++) {
      const share = earlierShare * shareOf(forest, node, child);
      if (share === 0 && child !== taken) continue;
      childPath.copyFrom(path);
      childPath.extend(input, share, Number(child === taken));
      this.#visit(child, depth + 1, cells, totals);
    }
  }

  #credit(path: ShapPath, leafValue: number, totals: Float64Array): void {
    for (let at = 0; at < path.length; at++) {
      const column = this.#model.inputColumns[path.inputs[at] as number] as number;
      const change = (path.follows[at] as number) - (path.shares[at] as number);
      totals[column] = (totals[column] as number) + path.totalWithout(at) * change * leafValue;
    }
  }
}

function shareOf({ covers }: Forest, parent: number, child: number): number {
  return (covers[child] as number) / (covers[parent] as number);
}

function meanValue(forest: Forest, node: number): number {
  const left = forest.lefts[node] as number;
  if (left === node) return forest.values[node] as number;
  const weighted = (child: number): number => shareOf(forest, node, child) * meanValue(forest, child);
  return weighted(left) + weighted(left + 1);
}
