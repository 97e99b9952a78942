// Runs a loaded model: feeds rows to the hot loops in blocks, and shapes what comes out.
import { describe } from "../model/expect.ts";
import { SLOTS_PER_INPUT } from "../model/forest.ts";
import type { Model } from "../model/model.ts";
import { addBlockMargins } from "./margins.ts";
import { writeDenseRow, writeObjectRow } from "./rows.ts";
import { TreeShap } from "./tree-shap.ts";
import { findLeaf } from "./walk.ts";

/** Few enough rows to stay in the nearest cache beside a tree. */
const BLOCK_ROWS = 64;

type RowWriter = (cells: Float32Array, rowStart: number, index: number) => void;

export class Engine {
  readonly model: Model;
  readonly #rowWidth: number;
  readonly #inputColumns: Int32Array;
  readonly #inputsInOrder: Int32Array;
  #spareCells?: Float32Array;
  #shap?: TreeShap;

  constructor(model: Model) {
    this.model = model;
    // A leaf reads slot 0, so a row has one even when no tree splits.
    this.#rowWidth = Math.max(1, model.inputs.length * SLOTS_PER_INPUT);
    this.#inputColumns = new Int32Array(model.inputColumns);
    this.#inputsInOrder = this.#inputColumns.map((_, input) => input);
  }

  predict(row: unknown): number | number[] {
    return unwrap(this.transform(this.#rowMargins(row)));
  }

  /** `values` are in the order of `model.inputs`. */
  predictInputs(values: Float32Array): number | number[] {
    const margins = this.#margins(1, (cells) => writeDenseRow(cells, 0, values, 0, this.#inputsInOrder));
    return unwrap(this.transform(margins));
  }

  predictRows(rows: readonly unknown[]): (number | number[])[] {
    const { inputs } = this.model;
    const outputs = this.transform(
      this.#margins(rows.length, (cells, rowStart, index) =>
        writeObjectRow(cells, rowStart, rows[index], inputs, index),
      ),
    );
    if (outputs.length === rows.length) return Array.from(outputs);
    const width = outputs.length / rows.length;
    return rows.map((_, index) => Array.from(outputs.subarray(index * width, (index + 1) * width)));
  }

  batchMargins(values: Float32Array, rowCount: number): Float32Array {
    checkBatch(this.model, values, rowCount);
    const { count } = this.model.columns;
    return this.#margins(rowCount, (cells, rowStart, index) =>
      writeDenseRow(cells, rowStart, values, index * count, this.#inputColumns),
    );
  }

  transform(margins: Float32Array): Float32Array {
    return this.model.objective.transform(margins, this.model.baseMargins.length);
  }

  margin(row: unknown): number | number[] {
    return unwrap(this.#rowMargins(row));
  }

  leafIndices(row: unknown): number[] {
    const { forest } = this.model;
    const cells = this.#cellsOf(row);
    return forest.trees.map((tree) => forest.ids[findLeaf(forest, tree, cells, 0)] as number);
  }

  contributions(row: unknown): number[] | number[][] {
    this.#shap ??= new TreeShap(this.model);
    return unwrap(this.#shap.contributions(this.#cellsOf(row)));
  }

  #cellsOf(row: unknown): Float32Array {
    const cells = new Float32Array(this.#rowWidth);
    writeObjectRow(cells, 0, row, this.model.inputs);
    return cells;
  }

  #rowMargins(row: unknown): Float32Array {
    return this.#margins(1, (cells) => writeObjectRow(cells, 0, row, this.model.inputs));
  }

  #margins(total: number, writeRow: RowWriter): Float32Array {
    const { forest, baseMargins } = this.model;
    const classCount = baseMargins.length;
    const rowWidth = this.#rowWidth;
    const all = new Float32Array(total * classCount);
    for (let at = 0; at < all.length; at++) all[at] = baseMargins[at % classCount] as number;

    // Taken while in use, because a getter on a row may call this scorer again.
    const cells = this.#spareCells ?? new Float32Array(BLOCK_ROWS * rowWidth);
    this.#spareCells = undefined;
    for (let first = 0; first < total; first += BLOCK_ROWS) {
      const rowCount = Math.min(BLOCK_ROWS, total - first);
      for (let row = 0; row < rowCount; row++) writeRow(cells, row * rowWidth, first + row);
      const margins = first === 0 ? all : all.subarray(first * classCount);
      addBlockMargins(forest, { cells, rowWidth, rowCount, margins, classCount });
    }
    this.#spareCells = cells;
    return all;
  }
}

/** A model without classes gives its one result bare. */
function unwrap<T>(perClass: ArrayLike<T>): T | T[] {
  return perClass.length === 1 ? (perClass[0] as T) : Array.from(perClass);
}

function checkBatch({ columns }: Model, values: Float32Array, rowCount: number): void {
  if (values?.[Symbol.toStringTag] !== "Float32Array") {
    throw new TypeError(`A batch must be a Float32Array, but is ${describe(values)}.`);
  }
  if (!Number.isInteger(rowCount) || rowCount < 0) {
    throw new TypeError(`A batch's row count must be a whole number from 0, but is ${describe(rowCount)}.`);
  }
  if (!columns.ordered) {
    throw new Error(
      "A dump does not record the order of its columns. Pass the option features to Scorer.create.",
    );
  }
  if (values.length !== rowCount * columns.count) {
    throw new RangeError(
      `${rowCount} rows of ${columns.count} features need ${rowCount * columns.count} values, but the batch has ` +
        `${values.length}. For a dump, the option features sets the columns.`,
    );
  }
}
