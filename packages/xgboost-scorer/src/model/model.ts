// What every model file comes to, whatever its form.
import type { Columns } from "./columns.ts";
import type { Forest } from "./forest.ts";
import type { Objective } from "./objectives.ts";

export const MAX_CLASSES = 2 ** 16;

export interface Model {
  forest: Forest;
  /** The features that some tree splits on. The forest refers to them by position in this list. */
  inputs: string[];
  /** The column of each input. */
  inputColumns: number[];
  columns: Columns;
  objective: Objective;
  /** Where each class's margin starts. A model without classes has one. */
  baseMargins: Float32Array;
}
