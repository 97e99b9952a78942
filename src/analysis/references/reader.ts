// What the readers of each kind of syntax may ask of a file's scan.
import type { Node } from "oxc-parser";
import type { Reference } from "../../model/review/reference.ts";
import type { ObjectValue, Scope, Value } from "./values.ts";

export type Of<Type extends Node["type"]> = Node & { type: Type };

export interface Reader {
  /** `default` also stands for `module.exports` as a whole. */
  readonly exports: ObjectValue;
  read(node: Node, scope: Scope): Value;
  /** Reports a value if it is a package's, and gives it back. */
  note(value: Value, at: number, role?: Reference["role"]): Value;
  load(source: Node | undefined, role: "import" | "import()" | "require" | "types"): Value;
  /** A declared type says more than the value does, and an object of that type has its members. */
  typed(value: Value, annotation: Node | null | undefined, scope: Scope): Value;
  exportWhole(value: Value): void;
  /** Runs once the code around it has been read. */
  defer(work: () => void): void;
}
