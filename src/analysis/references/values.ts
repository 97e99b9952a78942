// What the scanner knows of a value: only whether, and by which way, it comes from a package.
import type { Node } from "oxc-parser";

export interface PackageValue {
  kind: "package";
  package: string;
  entry: string;
  steps: string[];
  required: boolean;
}

/** An object literal, or one of the project's own modules. */
export interface ObjectValue {
  kind: "object";
  members: Map<string, Value>;
  /** Where its other members come from: `export *` and spreads. */
  rest: Value[];
  /** Each key written in this file, with its position. */
  keys: [name: string, at: number][];
}

export interface FunctionValue {
  kind: "function";
  returns: Value;
  /** Only within its own file. */
  node?: Node;
}

/** `require` by any name. */
export const REQUIRE = { kind: "require" } as const;

export type Value = PackageValue | ObjectValue | FunctionValue | typeof REQUIRE | null;

export const emptyObject = (): ObjectValue => ({ kind: "object", members: new Map(), rest: [], keys: [] });

export const stepInto = (value: PackageValue, ...steps: string[]): PackageValue => ({
  ...value,
  steps: [...value.steps, ...steps],
});

const MAX_DEPTH = 6;

export function memberOf(value: Value, name: string, depth = 0): Value {
  if (value?.kind === "package") return stepInto(value, name);
  if (value?.kind !== "object" || depth > MAX_DEPTH) return null;
  if (value.members.has(name)) return value.members.get(name) ?? null;
  for (const source of value.rest) {
    const member = memberOf(source, name, depth + 1);
    if (member) return member;
  }
  return null;
}

/** A copy for other files: without positions, and without whatever leads to no package. */
export function exported(value: Value, depth = 0): Value {
  if (value === null || value.kind === "package") return value;
  if (value.kind === "require" || depth > MAX_DEPTH) return null;
  if (value.kind === "function") {
    const returns = exported(value.returns, depth + 1);
    return returns && { kind: "function", returns };
  }
  const rest = value.rest.flatMap((source) => exported(source, depth + 1) ?? []);
  const members = [...value.members].map(([name, member]) => [name, exported(member, depth + 1)] as const);
  // An own member hides one of the same name in `rest`.
  const kept = members.filter(([, member]) => member !== null || rest.length > 0);
  return kept.length + rest.length > 0 ? { kind: "object", members: new Map(kept), rest, keys: [] } : null;
}

export class Scope {
  private readonly names = new Map<string, Value>();
  private readonly parent: Scope | null;

  constructor(parent: Scope | null) {
    this.parent = parent;
  }

  declare(name: string, value: Value = null): void {
    this.names.set(name, value);
  }

  private ownerOf(name: string): Scope | null {
    return this.names.has(name) ? this : (this.parent?.ownerOf(name) ?? null);
  }

  get(name: string): Value {
    return this.ownerOf(name)?.names.get(name) ?? null;
  }

  /** A name that has held something of a package keeps it, since branches are not told apart. */
  assign(name: string, value: Value): void {
    if (value) (this.ownerOf(name) ?? this).names.set(name, value);
  }
}
