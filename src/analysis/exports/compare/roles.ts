// Who makes the values of each type. A new required member breaks those who make them, and is a gift to those who get them.
import ts from "typescript6";
import type { DeclaredApi } from "../declared-api.ts";
import { has, isFromPlatform, referenceIn, referentOf, targetOf } from "../symbols.ts";
import { namespaceMembers } from "./side.ts";

export interface Roles {
  /** Types that consumers pass to the package. */
  passed: Set<ts.Symbol>;
  /** Types that the package hands to consumers. */
  received: Set<ts.Symbol>;
}

/** Whether it is an object with behaviour, as opposed to data or options, whose functions are optional. */
export function hasMethods(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  if (has(symbol, ts.SymbolFlags.Class)) return true;
  if (!has(symbol, ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias)) return false;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || checker.isArrayLikeType(type))
    return false;
  return type
    .getProperties()
    .some(
      (property) =>
        !has(property, ts.SymbolFlags.Optional) &&
        !isFromPlatform(property) &&
        (has(property, ts.SymbolFlags.Method) ||
          checker.getTypeOfSymbol(property).getCallSignatures().length > 0),
    );
}

/** A consumer who passes such an object got it from the package. */
export const isMadeByPackage = (checker: ts.TypeChecker, roles: Roles, symbol: ts.Symbol): boolean =>
  (roles.received.has(symbol) || has(symbol, ts.SymbolFlags.Class)) && hasMethods(checker, symbol);

export function findRoles({ checker, entries }: DeclaredApi): Roles {
  const roles: Roles = { passed: new Set(), received: new Set() };
  const queues = { passed: [] as ts.Symbol[], received: [] as ts.Symbol[] };

  function visit(node: ts.Node, role: keyof Roles): void {
    if (ts.isModuleDeclaration(node) || ts.isSourceFile(node)) return;
    const name = referenceIn(node);
    const symbol = name && referentOf(checker, name);
    if (symbol && !isFromPlatform(symbol) && !has(symbol, ts.SymbolFlags.TypeParameter))
      queues[role].push(symbol);
    const flips =
      ts.isParameter(node) || (ts.isTypeParameterDeclaration(node) && ts.isFunctionLike(node.parent));
    const inner = flips === (role === "received") ? "passed" : "received";
    ts.forEachChild(node, (child) => visit(child, inner));
  }

  const isValue = (symbol: ts.Symbol): boolean => has(symbol, ts.SymbolFlags.Value);
  const valuesIn = (symbols: Iterable<ts.Symbol>): ts.Symbol[] =>
    [...symbols].map((symbol) => targetOf(checker, symbol)).filter(isValue);
  for (const module of entries.values())
    for (const symbol of valuesIn(module?.exports.values() ?? [])) queues.received.push(symbol);
  // What is received goes first, so that it is known for the package's own by the time it is passed back.
  for (;;) {
    const role = queues.received.length > 0 ? "received" : "passed";
    const symbol = queues[role].pop();
    if (!symbol) return roles;
    if (roles[role].has(symbol) || (role === "passed" && isMadeByPackage(checker, roles, symbol))) continue;
    roles[role].add(symbol);
    for (const member of valuesIn(namespaceMembers(checker, symbol).values())) queues.received.push(member);
    for (const declaration of symbol.declarations ?? []) visit(declaration, role);
  }
}
