// Questions about the checker's symbols that both the reference and the comparison ask.
import ts from "typescript6";
import type { SourceLine } from "../../model/package/exports.ts";
import { commentOf, hasTag } from "./doc-comments.ts";
import type { Installation } from "./installation.ts";
import { isPlatformFile } from "./platform-types.ts";

export const has = (symbol: ts.Symbol, flags: ts.SymbolFlags): boolean => (symbol.flags & flags) !== 0;

export const targetOf = (checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol =>
  has(symbol, ts.SymbolFlags.Alias) ? checker.getAliasedSymbol(symbol) : symbol;

export const fileOf = (symbol: ts.Symbol | undefined): string | undefined =>
  symbol?.declarations?.[0]?.getSourceFile().fileName;

export const isFromPlatform = (symbol: ts.Symbol | undefined): boolean =>
  isPlatformFile(fileOf(symbol) ?? "");

export const modifiersOf = ({ declarations }: ts.Symbol): ts.ModifierFlags =>
  declarations?.[0] ? ts.getCombinedModifierFlags(declarations[0]) : ts.ModifierFlags.None;

export const isPrivate = (symbol: ts.Symbol): boolean =>
  symbol.name.startsWith("#") || (modifiersOf(symbol) & ts.ModifierFlags.Private) !== 0;

/** As written: the checker's own name for `[Symbol.iterator]` holds an id that differs between programs. */
export function nameOf(symbol: ts.Symbol): string {
  if (!symbol.name.startsWith("__@")) return symbol.name;
  const [declaration] = symbol.declarations ?? [];
  return (declaration && ts.getNameOfDeclaration(declaration)?.getText()) ?? `[${symbol.name.split("@")[1]}]`;
}

/** Without what every string, array or function has. */
export function propertiesOf(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || checker.isTupleType(type))
    return [];
  return checker
    .getPropertiesOfType(type)
    .filter(
      (property) =>
        !has(property, ts.SymbolFlags.Prototype) && !isPrivate(property) && !isFromPlatform(property),
    );
}

/** A function with one deprecated overload is not deprecated; a class is, whatever the namespace beside it says. */
export function isDeprecated(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  const marked = (declaration: ts.Node): boolean => hasTag(commentOf(declaration), "deprecated");
  if (has(symbol, ts.SymbolFlags.Alias) && symbol.declarations?.some(marked)) return true;
  const all = targetOf(checker, symbol).declarations ?? [];
  const main = all.some((node) => !ts.isModuleDeclaration(node))
    ? all.filter((node) => !ts.isModuleDeclaration(node))
    : all;
  return main.length > 0 && main.every(marked);
}

export function sourceLineOf(installation: Installation, node: ts.Node | undefined): SourceLine | null {
  const source = node?.getSourceFile();
  const place = source && !isPlatformFile(source.fileName) && installation.disk.locate(source.fileName);
  if (!node || !source || !place) return null;
  const line = source.getLineAndCharacterOfPosition(node.getStart(source)).line + 1;
  const { name, version } = place.mount.package;
  return { ...(place.mount !== installation.main && { package: { name, version } }), file: place.file, line };
}

/** The name by which a node refers to a type or a value, if it does. */
export function referenceIn(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isTypeQueryNode(node)) return node.exprName;
  if (ts.isExpressionWithTypeArguments(node)) return node.expression;
  return ts.isImportTypeNode(node) ? node.qualifier : undefined;
}

export function forEachReference(node: ts.Node, visit: (name: ts.Node) => void): void {
  const name = referenceIn(node);
  if (name) visit(name);
  ts.forEachChild(node, (child) => forEachReference(child, visit));
}

/** Works for the nodes that the checker makes to describe a type too: their identifiers carry a symbol. */
export function referentOf(checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  const last: ts.Node & { symbol?: ts.Symbol } = ts.isQualifiedName(name) ? name.right : name;
  const symbol = name.pos < 0 || !name.parent ? last.symbol : checker.getSymbolAtLocation(name);
  const target = symbol && targetOf(checker, symbol);
  return target?.declarations?.length ? checker.getExportSymbolOfSymbol(target) : undefined;
}

export const typeParametersOf = ({ declarations = [] }: ts.Symbol): readonly ts.TypeParameterDeclaration[] =>
  declarations
    .filter(
      (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
    )
    .find((node) => node.typeParameters)?.typeParameters ?? [];
