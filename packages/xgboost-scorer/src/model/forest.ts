// Lays all trees out in flat arrays, so that a step down a tree is arithmetic and not a branch:
//
//   node = lefts[node] + (row[slots[node]] >= thresholds[node])
//
// Three choices make that one line enough. A right child follows its left sibling. A leaf is its own
// left child, with a NaN threshold that no value reaches. And a row holds each input in two slots: a
// missing value is NaN in the even one, which goes left, and Infinity in the odd one, which goes right.
import type { CategorySet } from "./category-set.ts";

export const SLOTS_PER_INPUT = 2;

export interface Forest {
  trees: Tree[];
  lefts: Int32Array;
  slots: Int32Array;
  thresholds: Float32Array;
  /** A leaf's value, times its tree's weight. */
  values: Float32Array;
  /** By node. Empty if no split is categorical. */
  categories: (CategorySet | undefined)[];
  /** Each node's id in the model file. */
  ids: Int32Array;
  /** NaN where the file has none. */
  covers: Float32Array;
}

export interface Tree {
  root: number;
  /** The number of splits on the longest path. */
  depth: number;
  classIndex: number;
  categorical: boolean;
}

interface Leaf {
  id: number;
  cover: number | undefined;
  value: number;
}

interface Split<Ref> {
  id: number;
  cover: number | undefined;
  feature: string;
  /** What goes right: a value at or above this threshold, or a member of this set. */
  condition: number | CategorySet;
  missingGoesRight: boolean;
  left: Ref;
  right: Ref;
}

export type SourceNode<Ref> = Leaf | Split<Ref>;

/** A tree in a model file. `read` checks one node, and must refuse a node that it has seen before. */
export interface SourceTree<Ref> {
  root: Ref;
  read(ref: Ref): SourceNode<Ref>;
}

export class ForestBuilder {
  readonly #trees: Tree[] = [];
  readonly #lefts: number[] = [];
  readonly #slots: number[] = [];
  readonly #thresholds: number[] = [];
  readonly #values: number[] = [];
  readonly #ids: number[] = [];
  readonly #covers: number[] = [];
  readonly #categories = new Map<number, CategorySet>();
  readonly #inputs = new Map<string, number>();

  addTree<Ref>(source: SourceTree<Ref>, classIndex: number, weight: number): void {
    const root = this.#ids.length;
    const categoricalBefore = this.#categories.size;
    let depth = -1;
    for (let level = [source.root]; level.length > 0; depth++) level = this.#addLevel(source, level, weight);
    this.#trees.push({ root, depth, classIndex, categorical: this.#categories.size > categoricalBefore });
  }

  finish(): { forest: Forest; inputs: string[] } {
    const forest = {
      trees: this.#trees,
      lefts: new Int32Array(this.#lefts),
      slots: new Int32Array(this.#slots),
      thresholds: new Float32Array(this.#thresholds),
      values: new Float32Array(this.#values),
      categories: this.#categories.size > 0 ? this.#ids.map((_, node) => this.#categories.get(node)) : [],
      ids: new Int32Array(this.#ids),
      covers: new Float32Array(this.#covers),
    };
    return { forest, inputs: [...this.#inputs.keys()] };
  }

  /** Adds the nodes of one depth, and returns their children. */
  #addLevel<Ref>(source: SourceTree<Ref>, level: Ref[], weight: number): Ref[] {
    const nextLevelStart = this.#ids.length + level.length;
    const children: Ref[] = [];
    for (const ref of level) {
      const node = source.read(ref);
      if ("value" in node) {
        this.#addLeaf(Math.fround(node.value) * Math.fround(weight));
      } else {
        this.#addSplit(node, nextLevelStart + children.length);
        children.push(node.left, node.right);
      }
      this.#ids.push(node.id);
      this.#covers.push(node.cover ?? Number.NaN);
    }
    return children;
  }

  #addLeaf(value: number): void {
    this.#lefts.push(this.#ids.length);
    this.#slots.push(0);
    this.#thresholds.push(Number.NaN);
    this.#values.push(value);
  }

  #addSplit({ feature, condition, missingGoesRight }: Split<unknown>, left: number): void {
    const input = this.#inputs.get(feature) ?? this.#inputs.size;
    this.#inputs.set(feature, input);
    if (typeof condition !== "number") this.#categories.set(this.#ids.length, condition);
    this.#lefts.push(left);
    this.#slots.push(input * SLOTS_PER_INPUT + Number(missingGoesRight));
    this.#thresholds.push(typeof condition === "number" ? condition : Number.NaN);
    this.#values.push(0);
  }
}
