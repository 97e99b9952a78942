// The differences that the walk over two versions finds, each with the code that would show it to be a break.
import ts from "typescript6";
import type { ApiChange } from "../../../model/review/api-changes.ts";
import { commentOf, hasTag } from "../doc-comments.ts";
import { shownDeclarations } from "../signatures.ts";
import { isDeprecated, targetOf } from "../symbols.ts";
import type { Roles } from "./roles.ts";
import type { Shapes } from "./shapes.ts";
import type { Side } from "./side.ts";
import type { Witness } from "./witness.ts";
import type { Via } from "./wording.ts";

/** Writes an expression or a statement, declaring what it needs on the witness. */
export type Write = (witness: Witness) => string;

export interface Place extends Pick<ApiChange, "entry" | "name" | "members" | "holder" | "typeOnly"> {
  before: ts.Symbol | null;
  after: ts.Symbol | null;
  /** It is also found under another name, so only a break is worth repeating. */
  repeated: boolean;
  via?: Via;
}

export interface Probe {
  write: Write;
  /** What it means if this no longer compiles. It follows the symbol's name in a sentence. */
  meaning: string;
  /** The type parameters are on trial, so their defaults may not stand in for them. */
  generic?: boolean;
  /** Must still compile, or the probe's failure has another cause. */
  control?: Write;
  /** An error counts wherever it is, as the import itself is on trial. */
  anywhere?: boolean;
}

export interface Suspect {
  place: Place;
  kind: ApiChange["kind"];
  probes: Probe[];
  /** Its own declaration differs, and not only something that it refers to. */
  readsDifferently?: boolean;
  /** For a removal. `true`: it breaks even if the checker lets its use pass. `false`: only if a witness shows it. */
  certain?: boolean;
}

export interface Walk {
  old: Side;
  next: Side;
  shapes: { old: Shapes; next: Shapes };
  roles: Roles;
  suspects: Map<string, Suspect>;
  reparameterised: Set<ts.Node>;
  visited: Set<string>;
}

export function suspect(walk: Walk, place: Place, kind: Suspect["kind"], ...probes: Probe[]): Suspect {
  const id = JSON.stringify([kind, place.entry, place.name, place.members, place.holder]);
  const known = walk.suspects.get(id) ?? { place, kind, probes: [] };
  known.probes.push(...probes);
  walk.suspects.set(id, known);
  return known;
}

/** The members that follow belong to an argument or a result of the function at this place. */
export const through = (place: Place, relation: Via["relation"]): Place => ({
  ...place,
  via: place.via ?? { at: place.members.length, relation },
});

export const memberPlace = (
  parent: Place,
  name: string,
  holder: NonNullable<Place["holder"]>,
  before: ts.Symbol | undefined,
  after: ts.Symbol | undefined,
): Place => ({
  ...parent,
  members: [...parent.members, name],
  holder: parent.holder ?? holder,
  before: before ?? null,
  after: after ?? null,
});

/** Overloads often take the same options, which need comparing only once. */
export function isFirstVisit(
  { visited }: Walk,
  { entry, name, members, holder, before, after }: Place,
): boolean {
  const ends = [before, after].map((symbol) => symbol?.declarations?.[0]?.pos);
  const id = JSON.stringify([entry, name, members, holder, ends]);
  return !visited.has(id) && !!visited.add(id);
}

/** Marked by its author as no part of the API. */
export const isInternal = ({ declarations = [] }: ts.Symbol): boolean =>
  declarations.length > 0 &&
  declarations.map(commentOf).every((comment) => hasTag(comment, "internal") || hasTag(comment, "private"));

/** Its members are reported one by one. */
const hasListedMembers = (node: ts.Node): boolean =>
  ts.isInterfaceDeclaration(node) ||
  ts.isEnumDeclaration(node) ||
  ts.isModuleDeclaration(node) ||
  ts.isSourceFile(node) ||
  (ts.isTypeAliasDeclaration(node) && ts.isTypeLiteralNode(node.type));

/** Notes a deprecation, and a declaration that reads differently, whether or not it turns out to break anything. */
export function noteDeclaration(walk: Walk, place: Place): void {
  const { before, after } = place;
  if (!before || !after) return;
  const { old, next, shapes } = walk;
  if (!isDeprecated(old.checker, before) && isDeprecated(next.checker, after))
    suspect(walk, place, "export-deprecated");
  const [from, to] = [targetOf(old.checker, before), targetOf(next.checker, after)].map((symbol) =>
    shownDeclarations(symbol)
      .filter((node) => !hasListedMembers(node))
      .flatMap((node): ts.Node[] =>
        ts.isClassLike(node) ? node.members.filter(ts.isConstructorDeclaration) : [node],
      ),
  );
  if (shapes.old.ofText(from ?? []) !== shapes.next.ofText(to ?? []))
    suspect(walk, place, "export-changed").readsDifferently = true;
}
