// Walks the exports of two versions side by side, and compares each by what it is: a value, a type, a namespace.
import ts from "typescript6";
import type { DeclaredModule } from "../declared-api.ts";
import {
  has,
  isFromPlatform,
  modifiersOf,
  nameOf,
  propertiesOf,
  targetOf,
  typeParametersOf,
} from "../symbols.ts";
import { alternativesOf, compareInput } from "./compare-inputs.ts";
import { compareValue } from "./compare-values.ts";
import { hasMethods, isMadeByPackage } from "./roles.ts";
import { type Address, namespaceMembers, type Side } from "./side.ts";
import {
  isInternal,
  memberPlace,
  noteDeclaration,
  type Place,
  suspect,
  type Walk,
  type Write,
} from "./suspects.ts";
import { access, key, type Witness } from "./witness.ts";

const { SymbolFlags: Flags } = ts;
const DEEPEST_NAMESPACE = 4;
const NAMED_TYPE = Flags.Class | Flags.Interface | Flags.TypeAlias;

interface Pair {
  before: ts.Symbol;
  after: ts.Symbol;
  place: Place;
  address: Address;
}

/** `export type { Parser }` gives a class's type without its value. */
function isValue({ checker }: Side, exported: ts.Symbol): boolean {
  let alias: ts.Symbol | undefined = exported;
  for (let steps = 0; alias && has(alias, Flags.Alias) && steps < 20; steps++) {
    if (alias.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return false;
    alias = checker.getImmediateAliasedSymbol(alias);
  }
  return has(targetOf(checker, exported), Flags.Value);
}

function typeName(
  { old }: Walk,
  witness: Witness,
  symbol: ts.Symbol,
  address: Address,
  count?: number,
): string {
  const name = witness.exported(address);
  const types = typeParametersOf(symbol).map((node) => old.checker.getTypeAtLocation(node));
  const needed = count ?? types.findLastIndex((type) => !type.symbol || !witness.defaultOf(type.symbol)) + 1;
  const parameters = types.slice(0, needed).map((type) => witness.type(type));
  return parameters.length > 0 ? `${name}<${parameters.join(", ")}>` : name;
}

/** What only a subclass meets: protected members that are gone, and new abstract ones. */
function compareForSubclasses(walk: Walk, { before, after, place, address }: Pair): void {
  const { old, next } = walk;
  const membersWith = (side: Side, symbol: ts.Symbol, flag: ts.ModifierFlags): ts.Symbol[] =>
    propertiesOf(side.checker, side.checker.getDeclaredTypeOfSymbol(symbol)).filter(
      (member) => modifiersOf(member) & flag,
    );
  const parent = (witness: Witness): string =>
    `${witness.exported(address)}${
      typeParametersOf(before).length > 0
        ? `<${typeParametersOf(before)
            .map(() => "any")
            .join(", ")}>`
        : ""
    }`;
  const remaining = new Set(
    propertiesOf(next.checker, next.checker.getDeclaredTypeOfSymbol(after)).map(nameOf),
  );
  for (const member of membersWith(old, before, ts.ModifierFlags.Protected)) {
    const name = nameOf(member);
    if (remaining.has(name) || name.startsWith("_") || isInternal(member)) continue;
    const write: Write = (witness) =>
      `abstract class Mine extends ${parent(witness)} { use() { this${access(name)}; } }`;
    suspect(walk, memberPlace(place, name, "instance", member, undefined), "export-removed", {
      write,
      meaning: "is gone",
    });
  }
  const wasAbstract = membersWith(old, before, ts.ModifierFlags.Abstract).map(nameOf);
  const [added] = membersWith(next, after, ts.ModifierFlags.Abstract)
    .map(nameOf)
    .filter((name) => !wasAbstract.includes(name));
  if (added) {
    const write: Write = (witness) =>
      `class Mine extends ${parent(witness)} {${wasAbstract.map((name) => ` ${key(name)}: any;`).join("")} }`;
    suspect(walk, place, "export-changed", {
      write,
      meaning: `now requires a subclass to implement \`${added}\``,
    });
  }
  if (!(modifiersOf(before) & ts.ModifierFlags.Abstract) && modifiersOf(after) & ts.ModifierFlags.Abstract) {
    const write: Write = (witness) => `${witness.exported(address)} satisfies new (...args: any) => unknown;`;
    suspect(walk, place, "export-changed", { write, meaning: "is now abstract" });
  }
}

/** A named union that gains a case is how APIs grow. Only a switch that must be exhaustive notices. */
function onlyGainsCases(before: ts.Type, after: ts.Type): boolean {
  const kindOf = ({ flags }: ts.Type): number =>
    flags & ts.TypeFlags.Intersection ? ts.TypeFlags.Object : flags;
  const kinds = new Set(alternativesOf(before).map(kindOf));
  return before.isUnion() && alternativesOf(after).every((type) => kinds.has(kindOf(type)));
}

function compareType(walk: Walk, pair: Pair): void {
  const { old, next, shapes, roles } = walk;
  const { before, after, place, address } = pair;
  const parameters = typeParametersOf(before);
  if (shapes.old.ofNodes(parameters) !== shapes.next.ofNodes(typeParametersOf(after))) {
    const probes = [parameters.length, parameters.filter((node) => !node.default).length].map((count) => ({
      write: (witness: Witness) =>
        `let ${witness.name("value")}: ${typeName(walk, witness, before, address, count)};`,
      meaning: "no longer takes the type arguments that it did",
      generic: true,
    }));
    suspect(walk, { ...place, typeOnly: true }, "export-changed", ...probes);
    const kept = typeParametersOf(after).slice(0, parameters.length);
    if (shapes.old.ofNodes(parameters) !== shapes.next.ofNodes(kept))
      for (const node of before.declarations ?? []) walk.reparameterised.add(node);
  }
  const [from, to] = [
    old.checker.getDeclaredTypeOfSymbol(before),
    next.checker.getDeclaredTypeOfSymbol(after),
  ];
  const isUnused = !roles.passed.has(before) && !roles.received.has(before);
  const isPassed = isUnused
    ? !hasMethods(old.checker, before)
    : roles.passed.has(before) && !isMadeByPackage(old.checker, roles, before);
  const isReceived = isUnused || roles.received.has(before) || has(before, Flags.Class);
  const label = (address.path.at(-1) === "default" ? before.name : (address.path.at(-1) ?? "")).replace(
    /^[A-Z]+/,
    (start) => start.toLowerCase(),
  );
  const site = { place, holder: "instance", depth: 0, isRoot: true } as const;
  if (isPassed) {
    const pass = (witness: Witness, value: string): string =>
      `const ${witness.name(label)}: ${typeName(walk, witness, before, address)} = ${value};`;
    compareInput(walk, from, [to], {
      ...site,
      label: "value",
      pass,
      meaning: "no longer accepts all that it did",
    });
  }
  if (
    isReceived &&
    !onlyGainsCases(from, to) &&
    !(isUnused && (from.isUnion() || !(from.flags & ts.TypeFlags.StructuredType)))
  ) {
    const read: Write = (witness) => witness.declare(label, typeName(walk, witness, before, address));
    // An option that accepts more is no break, even if the package also hands its options back.
    const skips = (member: ts.Symbol): boolean => isPassed && has(member, Flags.Optional);
    compareValue(walk, from, to, { ...site, read, skips, meaning: "is another type" });
  }
  if (has(before, Flags.Class) && has(after, Flags.Class)) compareForSubclasses(walk, pair);
}

export class ExportWalker {
  readonly #walk: Walk;
  readonly #deadline: number;
  readonly #seen = new Set<ts.Symbol>();
  /** Exports that were not reached in time. */
  skipped = 0;

  constructor(walk: Walk, deadline: number) {
    this.#walk = walk;
    this.#deadline = deadline;
  }

  compareEntry(entry: string, before: DeclaredModule, after: DeclaredModule): void {
    const place = {
      entry,
      name: null,
      members: [],
      holder: null,
      typeOnly: false,
      before: null,
      after: null,
      repeated: false,
    };
    this.#compareAll(before.exports, after.exports, place, [], before);
  }

  #compareAll(
    olds: Map<string, ts.Symbol>,
    nexts: Map<string, ts.Symbol>,
    parent: Place,
    parents: ts.Symbol[],
    module: DeclaredModule,
  ): void {
    const walk = this.#walk;
    const placeOf = (name: string, before?: ts.Symbol, after?: ts.Symbol): Place => ({
      ...(parent.name === null
        ? { ...parent, name, before: before ?? null, after: after ?? null }
        : memberPlace(parent, name, "export", before, after)),
      typeOnly: before ? !isValue(walk.old, before) : !!after && !isValue(walk.next, after),
    });
    for (const [name, before] of olds) {
      if (isInternal(before) || isInternal(targetOf(walk.old.checker, before))) continue;
      const place = placeOf(name, before, nexts.get(name));
      if (performance.now() > this.#deadline && place.after) this.skipped++;
      else
        this.#compare(
          place,
          { entry: place.entry, path: [place.name ?? "", ...place.members] },
          parents,
          module,
        );
    }
    for (const [name, after] of nexts)
      if (!olds.has(name) && !isInternal(targetOf(walk.next.checker, after)))
        suspect(walk, placeOf(name, undefined, after), "export-added");
  }

  #compare(at: Place, address: Address, parents: ts.Symbol[], module: DeclaredModule): void {
    const walk = this.#walk;
    const { old, next, shapes } = walk;
    if (!at.before) return;
    const before = targetOf(old.checker, at.before);
    const asValue: Write = (witness) => `${witness.exported(address)};`;
    const asType: Write = (witness) =>
      has(before, Flags.Type)
        ? `let ${witness.name("value")}: ${typeName(walk, witness, before, address)};`
        : `import used = ${witness.exported(address)};`;
    const successor = at.members.length === 0 && at.name === "default" && next.successors.get(at.entry);
    if (successor) {
      const meaning = `is gone: it is now the named export \`${successor}\``;
      suspect(walk, at, "export-removed", {
        write: at.typeOnly ? asType : asValue,
        meaning,
        anywhere: true,
      }).certain = true;
    }
    if (!at.after) {
      const removal = suspect(walk, at, "export-removed", {
        write: at.typeOnly ? asType : asValue,
        meaning: "is gone",
        anywhere: true,
      });
      // TypeScript makes up a default export for any file that might be CommonJS.
      removal.certain =
        before !== module.assigned && at.members.length === 0 && !next.entries.get(at.entry)?.assigned;
      return;
    }
    const after = targetOf(next.checker, at.after);
    const place = { ...at, repeated: at.repeated || this.#seen.has(before) };
    this.#seen.add(before);
    if (!before.declarations || !after.declarations || isFromPlatform(before) || parents.includes(before))
      return;
    noteDeclaration(walk, place);
    const keepsValue = !place.typeOnly && isValue(next, at.after);
    if (!place.typeOnly && !keepsValue)
      suspect(walk, place, "export-changed", { write: asValue, meaning: "is now only a type" });
    if (has(before, Flags.Type) && !has(after, Flags.Type))
      suspect(walk, { ...place, typeOnly: true }, "export-changed", {
        write: asType,
        meaning: "is no longer a type",
      });

    // The members of `export =` are the entry's named exports.
    const isAssigned = before === module.assigned;
    const inner = namespaceMembers(old.checker, before);
    const innerAfter = namespaceMembers(next.checker, after);
    if (shapes.old.ofEverythingIn(before) !== shapes.next.ofEverythingIn(after)) {
      if (keepsValue && has(before, Flags.Value & ~Flags.ValueModule)) {
        const skips = (member: ts.Symbol): boolean =>
          inner.has(member.name) ||
          innerAfter.has(member.name) ||
          (isAssigned && module.exports.has(member.name));
        compareValue(walk, old.checker.getTypeOfSymbol(before), next.checker.getTypeOfSymbol(after), {
          place,
          read: (witness) => witness.exported(address),
          meaning: "has another type",
          holder: "export",
          depth: 0,
          isRoot: has(before, Flags.Class | Flags.Function | Flags.Enum),
          skips,
        });
      }
      if (has(before, NAMED_TYPE) && has(after, NAMED_TYPE))
        compareType(walk, { before, after, place, address });
    }
    if (
      isAssigned ||
      inner.size === 0 ||
      parents.length >= DEEPEST_NAMESPACE ||
      (place.repeated && parents.length > 0)
    )
      return;
    // A namespace may have become an object with the same members.
    if (keepsValue)
      for (const property of propertiesOf(next.checker, next.checker.getTypeOfSymbol(after)))
        if (inner.has(property.name) && !innerAfter.has(property.name))
          innerAfter.set(property.name, property);
    this.#compareAll(inner, innerAfter, place, [...parents, before], module);
  }
}
