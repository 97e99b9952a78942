// Compares what consumers hand to the package: arguments, options, and values of its types.
import ts from "typescript6";
import { has, isFromPlatform, nameOf, propertiesOf } from "../symbols.ts";
import { isMadeByPackage } from "./roles.ts";
import type { Side } from "./side.ts";
import {
  isFirstVisit,
  isInternal,
  memberPlace,
  noteDeclaration,
  type Place,
  suspect,
  type Walk,
  type Write,
} from "./suspects.ts";
import { key, type Witness } from "./witness.ts";

const DEEPEST_OPTION = 3;
const MOST_ALTERNATIVES = 50;

export interface InputSite {
  place: Place;
  /** What to call the value in a witness. */
  label: string;
  /** The statement that hands over a value. */
  pass(witness: Witness, value: string): string;
  control?: Write;
  meaning: string;
  holder: NonNullable<Place["holder"]>;
  depth: number;
  /** The type is the export that is being compared, so its own name cannot stand for it. */
  isRoot?: boolean;
}

export const alternativesOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

const namedSymbolsOf = (type: ts.Type): ts.Symbol[] =>
  [type.aliasSymbol, type.symbol].filter((symbol) => symbol !== undefined);

export const isShared = (side: Side, type: ts.Type): boolean =>
  namedSymbolsOf(type).some((symbol) => side.shared.has(symbol));

/** An object type that the package describes member by member, unlike an array or a `Map`. */
export function isRecord({ checker }: Side, type: ts.Type): boolean {
  const isMapped =
    type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
  if (type.isIntersection() && !type.types.every((part) => part.flags & ts.TypeFlags.Object)) return false;
  return (
    (!!isMapped || !isFromPlatform(type.symbol)) &&
    !checker.isArrayLikeType(type) &&
    propertiesOf(checker, type).length > 0
  );
}

const isOptions = ({ old, roles }: Walk, type: ts.Type): boolean =>
  isRecord(old, type) &&
  type.getCallSignatures().length + type.getConstructSignatures().length === 0 &&
  !namedSymbolsOf(type).some((symbol) => isMadeByPackage(old.checker, roles, symbol));

const requiredOf = (type: ts.Type): ts.Symbol[] =>
  type.getProperties().filter((property) => !has(property, ts.SymbolFlags.Optional));

function newlyRequired(before: ts.Type, after: ts.Type): string[] {
  const wasRequired = new Set(requiredOf(before).map(nameOf));
  return requiredOf(after)
    .map(nameOf)
    .filter((name) => !wasRequired.has(name));
}

/** The smallest object literal of a type, with one more property if given. */
function literal(
  { old }: Walk,
  witness: Witness,
  type: ts.Type,
  extra?: [name: string, value: string],
): string {
  const fields = requiredOf(type)
    .filter((property) => nameOf(property) !== extra?.[0])
    .map((property): [string, string] => [
      nameOf(property),
      witness.value(nameOf(property), old.checker.getTypeOfSymbol(property), { incidental: true }),
    ]);
  const text = [...fields, ...(extra ? [extra] : [])]
    .map(([name, value]) => (name === value ? name : `${key(name)}: ${value}`))
    .join(", ");
  return text ? `{ ${text} }` : "{}";
}

/** Of the new alternatives, the one with most of the old one's properties. Discriminants break a tie. */
function counterpartOf(walk: Walk, before: ts.Type, candidates: readonly ts.Type[]): ts.Type | undefined {
  const { old, next, shapes } = walk;
  const records = candidates.filter((type) => isRecord(next, type));
  const same =
    records.length > 1
      ? records.find((type) => shapes.next.ofType(type) === shapes.old.ofType(before))
      : records[0];
  if (same) return same;
  const likeness = (type: ts.Type): number =>
    before.getProperties().reduce((sum, property) => {
      const other = type.getProperty(property.name);
      const isSame =
        other &&
        shapes.next.ofType(next.checker.getTypeOfSymbol(other)) ===
          shapes.old.ofType(old.checker.getTypeOfSymbol(property));
      const staysRequired = other && !((other.flags | property.flags) & ts.SymbolFlags.Optional);
      return sum + Number(!!other) + Number(!!isSame) + Number(!!staysRequired);
    }, -3 * newlyRequired(before, type).length);
  return records.map((type) => [type, likeness(type)] as const).sort((a, b) => b[1] - a[1])[0]?.[0];
}

function compareOptions(
  walk: Walk,
  before: ts.Type,
  after: ts.Type,
  site: InputSite & { candidates: ts.Type[] },
): void {
  const { old, next } = walk;
  const smallest: Write = (witness) => site.pass(witness, literal(walk, witness, before));
  const needed = newlyRequired(before, after);
  if (needed.length > 0) {
    const meaning = `now requires ${needed
      .slice(0, 4)
      .map((name) => `\`${name}\``)
      .join(", ")}${needed.length > 4 ? " and more" : ""}`;
    suspect(walk, site.place, "export-changed", { write: smallest, meaning, control: site.control });
  }
  const repeated = site.place.repeated || (!site.isRoot && isShared(old, before));
  const others = new Map(after.getProperties().map((property) => [nameOf(property), property]));
  for (const property of propertiesOf(old.checker, before)) {
    const name = nameOf(property);
    const other = others.get(name);
    others.delete(name);
    if (isInternal(property)) continue;
    const place = { ...memberPlace(site.place, name, site.holder, property, other), repeated };
    if (!isFirstVisit(walk, place)) continue;
    const type = old.checker.getTypeOfSymbol(property);
    const pass = (witness: Witness, value: string): string =>
      site.pass(witness, literal(walk, witness, before, [name, value]));
    if (other) {
      noteDeclaration(walk, place);
      const inner = {
        place,
        pass,
        label: name,
        holder: site.holder,
        depth: site.depth + 1,
        meaning: "no longer accepts all that it did",
      };
      // While the object lacks something that is required, an old value of it cannot be judged.
      compareInput(walk, type, [next.checker.getTypeOfSymbol(other)], {
        ...inner,
        control: needed.length > 0 ? smallest : site.control,
      });
    } else {
      const write: Write = (witness) =>
        pass(witness, witness.value(name, old.checker.getNonNullableType(type), { incidental: true }));
      const removal = suspect(walk, place, "export-removed", { write, meaning: "is gone" });
      const mayStillFit =
        next.checker.getIndexInfosOfType(after).length > 0 ||
        site.candidates.some((type) => type.getProperty(property.name));
      if (mayStillFit) removal.certain = false;
    }
  }
  for (const [name, property] of others)
    if (!isInternal(property) && !isFromPlatform(property))
      suspect(
        walk,
        { ...memberPlace(site.place, name, site.holder, undefined, property), repeated },
        "export-added",
      );
}

/** A function's own type parameter accepts what its constraint does. */
function accepted({ checker }: Side, type: ts.Type): readonly ts.Type[] {
  return alternativesOf(type).flatMap((part) => {
    const owner = part.isTypeParameter() ? part.symbol?.declarations?.[0]?.parent : undefined;
    if (owner && ts.isFunctionLike(owner))
      return alternativesOf(checker.getBaseConstraintOfType(part) ?? checker.getUnknownType());
    return part.flags & ts.TypeFlags.Any && !part.aliasSymbol ? [checker.getUnknownType()] : [part];
  });
}

/** Suspects each alternative of `before` that none of `after` has the shape of. */
export function compareInput(walk: Walk, before: ts.Type, after: readonly ts.Type[], site: InputSite): void {
  const { old, next, shapes } = walk;
  const candidates = after.flatMap((type) => accepted(next, type));
  const expandAlias = !!site.isRoot && !before.isUnion();
  const known = new Set(candidates.map((type) => shapes.next.ofType(type, expandAlias)));
  const parts = accepted(old, before);
  let probes = 0;
  for (const part of parts) {
    // Whatever else changed in it, the consumer passes back what the package gave.
    const made = namedSymbolsOf(part).find(
      (symbol) => !old.shared.has(symbol) && isMadeByPackage(old.checker, walk.roles, symbol),
    );
    if (made && candidates.some((type) => namedSymbolsOf(type).some(({ name }) => name === made.name)))
      continue;
    const isKnown = known.has(shapes.old.ofType(part, expandAlias));
    // An argument's options are compared where they are passed too, since that is where a consumer's code names them.
    const descends =
      site.depth < DEEPEST_OPTION &&
      (!isKnown || (site.depth === 0 && (isShared(old, part) || !!part.aliasTypeArguments)));
    const counterpart = descends && isOptions(walk, part) ? counterpartOf(walk, part, candidates) : undefined;
    if (counterpart) compareOptions(walk, part, counterpart, { ...site, candidates });
    else if (!isKnown && probes++ < MOST_ALTERNATIVES) {
      const write: Write = (witness) => site.pass(witness, witness.value(site.label, part, { expandAlias }));
      suspect(walk, site.place, "export-changed", { write, meaning: site.meaning, control: site.control });
    }
  }
}
