// Compares what consumers get from the package: values, their members, and the calls that they allow.
import ts from "typescript6";
import { has, isFromPlatform, isPrivate, modifiersOf, nameOf, propertiesOf } from "../symbols.ts";
import { alternativesOf, compareInput, isRecord, isShared } from "./compare-inputs.ts";
import type { Side } from "./side.ts";
import {
  isInternal,
  memberPlace,
  noteDeclaration,
  type Place,
  type Probe,
  suspect,
  through,
  type Walk,
  type Write,
} from "./suspects.ts";
import { access, type Witness } from "./witness.ts";

const DEEPEST_MEMBER = 4;

export interface ValueSite {
  place: Place;
  /** The expression that gives the value. */
  read: Write;
  control?: Write;
  meaning: string;
  holder: NonNullable<Place["holder"]>;
  depth: number;
  /** The type is the export that is being compared, so its own name cannot stand for it. */
  isRoot?: boolean;
  /** Members that are compared elsewhere. */
  skips?: (member: ts.Symbol) => boolean;
  /** The types on the way here. A method that returns its own object has nothing more to compare. */
  within?: ts.Type[];
}

const isCallable = (type: ts.Type): boolean =>
  type.getCallSignatures().length + type.getConstructSignatures().length > 0;

const isRest = ({ valueDeclaration: node }: ts.Symbol): boolean =>
  !!node && ts.isParameter(node) && !!node.dotDotDotToken;

function requiredCount({ checker }: Side, { parameters }: ts.Signature): number {
  const isOptional = (parameter: ts.Symbol): boolean => {
    const node = parameter.valueDeclaration;
    return isRest(parameter) || (!!node && ts.isParameter(node) && checker.isOptionalParameter(node));
  };
  return parameters.findLastIndex((parameter) => !isOptional(parameter)) + 1;
}

/** The type of one argument; for a rest parameter, of one element. */
function argumentType(signature: ts.Signature, index: number): ts.Type[] {
  const last = signature.parameters.at(-1);
  return index < signature.parameters.length || (last && isRest(last))
    ? [signature.getTypeParameterAtPosition(index)]
    : [];
}

function signatureShape(walk: Walk, side: "old" | "next", signature: ts.Signature): string {
  const { checker } = walk[side];
  const shapes = walk.shapes[side];
  const types = [
    ...signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
    signature.getReturnType(),
  ];
  const node = signature.declaration;
  return JSON.stringify([
    types.map((type) => shapes.ofType(type)),
    requiredCount(walk[side], signature),
    signature.parameters.map(isRest),
    shapes.ofNodes([
      ...(node?.typeParameters ?? []),
      node?.type && ts.isTypePredicateNode(node.type) ? node.type : undefined,
    ]),
    node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier,
  ]);
}

function compareSignature(
  walk: Walk,
  before: ts.Signature,
  afters: readonly ts.Signature[],
  site: ValueSite,
  keyword: string,
): void {
  const { old, next } = walk;
  const { checker } = old;
  const { parameters, typeParameters = [] } = before;
  const required = requiredCount(old, before);
  const shape = signatureShape(walk, "old", before);
  const same = afters.find((after) => signatureShape(walk, "next", after) === shape);

  function call(
    witness: Witness,
    count: number,
    given: { at?: number; value?: string; explicit?: boolean } = {},
  ): string {
    const callee = site.read(witness);
    const values = parameters.slice(0, count).map((parameter, index) => {
      if (index === given.at) return given.value;
      const type = checker.getTypeOfSymbol(parameter);
      const present = index < required || !type.isUnion() ? type : checker.getNonNullableType(type);
      return `${isRest(parameter) ? "..." : ""}${witness.value(parameter.name, present, { incidental: true })}`;
    });
    const typeArguments = given.explicit
      ? `<${typeParameters.map((type) => witness.type(type)).join(", ")}>`
      : "";
    return `${keyword}${callee}${typeArguments}(${values.join(", ")})`;
  }

  const shortest: Write = (witness) => `${call(witness, required)};`;
  const meaning = "no longer accepts the calls that it did";
  const control = same ? site.control : shortest;
  parameters.forEach((parameter, at) => {
    const [type] = argumentType(before, at);
    const pass = (witness: Witness, value: string): string =>
      `${call(witness, Math.max(required, at + 1), { at, value })};`;
    const candidates = (same ? [same] : afters).flatMap((after) => argumentType(after, at));
    const input = {
      place: through(site.place, "option"),
      label: parameter.name,
      pass,
      meaning,
      holder: "argument",
      depth: 0,
    } as const;
    if (type)
      compareInput(walk, type, candidates, { ...input, control: at < required ? site.control : control });
  });
  if (same) return;

  const probes: Write[] = [shortest, (witness) => `${call(witness, parameters.length)};`];
  if (typeParameters.length > 0) probes.push((witness) => `${call(witness, required, { explicit: true })};`);
  suspect(
    walk,
    site.place,
    "export-changed",
    ...probes.map((write) => ({ write, meaning, control: site.control })),
  );

  const predicate = checker.getTypePredicateOfSignature(before);
  if (predicate?.kind === ts.TypePredicateKind.Identifier) {
    const write: Write = (witness) => {
      const at = predicate.parameterIndex;
      const value = witness.value(predicate.parameterName, before.getTypeParameterAtPosition(at));
      return `if (${call(witness, Math.max(required, at + 1), { at, value })}) ${value} satisfies ${witness.type(predicate.type)};`;
    };
    suspect(walk, site.place, "export-changed", {
      write,
      meaning: "no longer narrows its argument as it did",
      control,
    });
  }
  const after =
    afters.find((other) => other.parameters.length >= required && requiredCount(next, other) <= required) ??
    afters[0];
  if (!after) return;
  const read: Write = (witness) =>
    call(witness, required, { explicit: typeParameters.length > 0 && required === 0 });
  const result = {
    place: through(site.place, "result"),
    read,
    control,
    meaning: "returns another type",
    holder: "instance",
    depth: site.depth + 1,
    within: site.within,
  } as const;
  const [from, to] = [before.getReturnType(), after.getReturnType()];
  const isPromise = (type: ts.Type): boolean =>
    type.symbol?.name === "Promise" && isFromPlatform(type.symbol);
  if (isPromise(from) && isPromise(to))
    compareValue(walk, checker.getAwaitedType(from) ?? from, next.checker.getAwaitedType(to) ?? to, {
      ...result,
      read: (witness) => `(await ${read(witness)})`,
    });
  else if (afters.length === 1) compareValue(walk, from, to, result);
  // Which overload a call now picks is the checker's to say.
  else if (!(from.flags & ts.TypeFlags.VoidLike))
    suspect(walk, site.place, "export-changed", assignment(from, result));
}

function assignment(type: ts.Type, site: ValueSite): Probe {
  const write: Write = (witness) => {
    const value = site.read(witness).replace(/^\((await .*)\)$/s, "$1");
    return `const ${witness.name("result")}: ${witness.type(type, { expandAlias: site.isRoot })} = ${value};`;
  };
  return { write, meaning: site.meaning, control: site.control };
}

function isHidden(member: ts.Symbol): boolean {
  const isOfClass = member.declarations?.some((node) => ts.isClassLike(node.parent)) ?? false;
  return (
    (isOfClass && nameOf(member).startsWith("_")) ||
    isInternal(member) ||
    (modifiersOf(member) & ts.ModifierFlags.Protected) !== 0
  );
}

function isReadonly(member: ts.Symbol): boolean {
  if (has(member, ts.SymbolFlags.Accessor)) return !has(member, ts.SymbolFlags.SetAccessor);
  return (modifiersOf(member) & ts.ModifierFlags.Readonly) !== 0;
}

const ownerOf = (member: ts.Symbol | undefined): ts.Node | undefined => member?.declarations?.[0]?.parent;

function isInherited(side: Side, member: ts.Symbol, type: ts.Type): boolean {
  const owner = ownerOf(member);
  const name = owner && (ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner)) ? owner.name : undefined;
  const symbol = name && side.checker.getSymbolAtLocation(name);
  return !!symbol && symbol !== type.symbol && side.shared.has(symbol);
}

function compareMembers(walk: Walk, before: ts.Type, after: ts.Type, site: ValueSite): void {
  const { old, next } = walk;

  // A member may have moved to a base class of the platform's.
  const offered = next.checker
    .getPropertiesOfType(after)
    .filter((member) => !isPrivate(member) && !isHidden(member));
  const others = new Map(offered.map((member) => [nameOf(member), member]));
  for (const member of propertiesOf(old.checker, before).filter((each) => !isHidden(each))) {
    const name = nameOf(member);
    const other = others.get(name);
    others.delete(name);
    if (site.skips?.(member)) continue;
    const repeated = site.place.repeated || isInherited(old, member, before);
    const place = { ...memberPlace(site.place, name, site.holder, member, other), repeated };
    const read: Write = (witness) => site.read(witness) + access(name);
    if (!other) {
      suspect(walk, place, "export-removed", {
        write: (witness) => `${read(witness)};`,
        meaning: "is gone",
        control: site.control,
      });
      continue;
    }
    noteDeclaration(walk, place);
    const type = old.checker.getTypeOfSymbol(member);
    if (!isReadonly(member) && isReadonly(other) && !has(member, ts.SymbolFlags.Method)) {
      const write: Write = (witness) =>
        `${read(witness)} = ${witness.value(name, type, { incidental: true })};`;
      suspect(walk, place, "export-changed", {
        write,
        meaning: "can no longer be assigned to",
        control: site.control,
      });
    }
    if (has(member, ts.SymbolFlags.EnumMember)) continue;
    const inner = {
      place,
      read,
      control: site.control,
      meaning: "has another type",
      holder: site.holder,
      depth: site.depth + 1,
      within: [...(site.within ?? []), before],
    };
    compareValue(walk, type, next.checker.getTypeOfSymbol(other), inner);
  }
  for (const [name, member] of others)
    if (
      !site.skips?.(member) &&
      !isInherited(next, member, after) &&
      !isFromPlatform(member) &&
      !has(member, ts.SymbolFlags.Prototype)
    )
      suspect(walk, memberPlace(site.place, name, site.holder, undefined, member), "export-added");
}

const isNullable = (type: ts.Type): boolean =>
  alternativesOf(type).some(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));

export function compareValue(walk: Walk, declared: ts.Type, declaredAfter: ts.Type, site: ValueSite): void {
  const { old, next, shapes } = walk;
  if (declared.flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never))
    return;
  const isSame = shapes.old.ofType(declared, site.isRoot) === shapes.next.ofType(declaredAfter, site.isRoot);
  const [before, after] = [
    old.checker.getNonNullableType(declared),
    next.checker.getNonNullableType(declaredAfter),
  ];
  if (
    site.within?.some((type) => type.symbol === declared.symbol && !isShared(old, type)) &&
    declared.symbol?.name === declaredAfter.symbol?.name
  )
    return;
  const isOpen = site.isRoot || site.depth === 0;
  // A method of an unchanged shape may still take options that changed.
  if (isSame && !isOpen && !(site.depth === 1 && isCallable(before) && !isShared(old, before))) return;
  // A constant such as a version number may have any new value.
  if (
    site.holder === "export" &&
    before.isLiteral() &&
    after.isLiteral() &&
    typeof before.value === typeof after.value
  )
    return;

  const isObject = (side: Side, type: ts.Type): boolean =>
    !type.isUnion() && (isCallable(type) || isRecord(side, type));
  const keepsKind =
    (isObject(old, before) || (!!site.isRoot && before.isClassOrInterface())) &&
    (isObject(next, after) || (isOpen && !after.isUnion())) &&
    (isNullable(declared) || !isNullable(declaredAfter));
  if (
    !keepsKind ||
    site.depth > DEEPEST_MEMBER ||
    (!isOpen && isShared(old, before) && !isCallable(before))
  ) {
    if (!isSame) suspect(walk, site.place, "export-changed", assignment(declared, site));
    return;
  }
  const present = isNullable(declared)
    ? { ...site, read: (witness: Witness) => `${site.read(witness)}!` }
    : site;
  for (const [kind, keyword] of [
    [ts.SignatureKind.Call, ""],
    [ts.SignatureKind.Construct, "new "],
  ] as const) {
    const afters = next.checker.getSignaturesOfType(after, kind);
    for (const signature of old.checker.getSignaturesOfType(before, kind)) {
      const isPublic =
        !signature.declaration ||
        !(
          ts.getCombinedModifierFlags(signature.declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier
        );
      if (isPublic) compareSignature(walk, signature, afters, present, keyword);
    }
  }
  const repeated = site.place.repeated || (!site.isRoot && isShared(old, before));
  compareMembers(walk, before, after, { ...present, place: { ...site.place, repeated } });
  for (const { keyType, type } of old.checker.getIndexInfosOfType(before)) {
    const other = next.checker
      .getIndexInfosOfType(after)
      .find((info) => info.keyType.flags === keyType.flags);
    if (before.symbol && has(before.symbol, ts.SymbolFlags.Enum)) continue;
    if (other && shapes.next.ofType(other.type) === shapes.old.ofType(type)) continue;
    const read: Write = (witness) => `${present.read(witness)}[${witness.value("key", keyType)}]`;
    suspect(
      walk,
      site.place,
      "export-changed",
      assignment(type, { ...site, read, isRoot: false, meaning: "can no longer be indexed as it was" }),
    );
  }
}
