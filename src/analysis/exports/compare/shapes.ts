// Fingerprints of types and declarations that leave out what cannot matter to a consumer: the names of parameters,
// the order of unions and members, private members, comments and files. Equal shapes need no witness.
import { hash } from "node:crypto";
import ts from "typescript6";
import { fileOf, has, referenceIn, referentOf, targetOf } from "../symbols.ts";
import type { Side } from "./side.ts";

const { SyntaxKind: Kind } = ts;
const IGNORED = [Kind.ExportKeyword, Kind.DeclareKeyword, Kind.DefaultKeyword, Kind.PublicKeyword];
const NODE_FLAGS =
  ts.NodeBuilderFlags.NoTruncation |
  ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope |
  ts.NodeBuilderFlags.IgnoreErrors;

export const typeNodeOf = (
  checker: ts.TypeChecker,
  type: ts.Type,
  expandAlias = false,
): ts.TypeNode | undefined =>
  checker.typeToTypeNode(type, undefined, NODE_FLAGS | (expandAlias ? ts.NodeBuilderFlags.InTypeAlias : 0));

function isPrivateMember(node: ts.Node): boolean {
  if (!ts.isClassElement(node) || ts.isConstructorDeclaration(node) || !node.parent) return false;
  return (
    (!!node.name && ts.isPrivateIdentifier(node.name)) ||
    (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) !== 0
  );
}

/** By its place, not its name. */
function typeParameterKey({ declarations }: ts.Symbol): string {
  const [node] = declarations ?? [];
  const owner = node?.parent as (ts.Node & { typeParameters?: readonly ts.Node[] }) | undefined;
  const index = node && owner?.typeParameters?.indexOf(node);
  if (!owner || index === undefined) return `T:${node && ts.getNameOfDeclaration(node)?.getText()}`;
  return `${ts.isFunctionLike(owner) ? "F" : "T"}${index}`;
}

interface Summary {
  hash: number;
  references: Set<ts.Symbol>;
}

export class Shapes {
  readonly #side: Side;
  readonly #summaries = new Map<ts.Symbol, Summary>();
  readonly #types = new Map<ts.Type, string>();

  constructor(side: Side) {
    this.#side = side;
  }

  #reference(name: ts.Node, references: Set<ts.Symbol>): string {
    const symbol = referentOf(this.#side.checker, name);
    if (!symbol) {
      if (ts.isQualifiedName(name)) return `${this.#reference(name.left, references)}.${name.right.text}`;
      return this.#node(name, references);
    }
    if (has(symbol, ts.SymbolFlags.TypeParameter)) return typeParameterKey(symbol);
    const file = fileOf(symbol) ?? "";
    const address = this.#side.shared.get(symbol);
    if (!address && this.#side.isCommon(file)) return `${file}:${symbol.name}`;
    references.add(symbol);
    return address ? `#${address.entry} ${address.path.join(".")}` : symbol.name;
  }

  #node(node: ts.Node, references: Set<ts.Symbol>): string {
    if (ts.isParenthesizedTypeNode(node)) return this.#node(node.type, references);
    if (ts.isIdentifier(node) || ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node))
      return `${ts.isStringLiteral(node) ? '"' : ""}${node.text}`;
    const reference = referenceIn(node);
    const isUnnamed =
      ts.isParameter(node) || ts.isTypeParameterDeclaration(node) || ts.isNamedTupleMember(node);
    const dropped = ts.isTypePredicateNode(node)
      ? node.parameterName
      : isUnnamed
        ? node.name
        : reference && ts.isImportTypeNode(node)
          ? node.argument
          : null;
    const ordered: string[] = [];
    const unordered: [key: string, shape: string][] = [];
    ts.forEachChild(node, (child) => {
      const isThis = ts.isIdentifier(child) && child.text === "this";
      if ((child === dropped && !isThis) || IGNORED.includes(child.kind) || isPrivateMember(child)) return;
      const shape = child === reference ? this.#reference(child, references) : this.#node(child, references);
      // Overloads keep their order, since the sort is stable.
      if (ts.isTypeElement(child) || ts.isClassElement(child))
        unordered.push([child.name ? this.#node(child.name, references) : "", shape]);
      else if (ts.isUnionTypeNode(node)) unordered.push([shape, shape]);
      else ordered.push(shape);
    });
    if (ts.isImportTypeNode(node) && !reference && node.parent) {
      const module = this.#side.checker.getTypeFromTypeNode(node).symbol;
      if (module) references.add(module);
    }
    unordered.sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
    const kind = ts.isImportTypeNode(node) && reference && !node.isTypeOf ? Kind.TypeReference : node.kind;
    const operator = ts.isTypeOperatorNode(node) || ts.isPrefixUnaryExpression(node) ? node.operator : "";
    return `${kind}${operator}(${[...ordered, ...unordered.map(([, shape]) => shape)].join()})`;
  }

  #summary(symbol: ts.Symbol): Summary {
    const known = this.#summaries.get(symbol);
    if (known) return known;
    const { checker } = this.#side;
    const references = new Set<ts.Symbol>();
    const parts = (symbol.declarations ?? [])
      .filter((node) => !ts.isSourceFile(node) && !ts.isModuleDeclaration(node))
      .map((node) => this.#node(node, references));
    for (const member of has(symbol, ts.SymbolFlags.Module) ? checker.getExportsOfModule(symbol) : []) {
      parts.push(member.name);
      references.add(targetOf(checker, member));
    }
    const summary = { hash: Number.parseInt(hash("sha1", parts.join()).slice(0, 9), 16), references };
    this.#summaries.set(symbol, summary);
    return summary;
  }

  #closure(roots: Iterable<ts.Symbol>, stopAtShared: boolean): number {
    const reached = new Set(roots);
    let sum = 0;
    for (const symbol of reached) {
      if (stopAtShared && this.#side.shared.has(symbol)) continue;
      const summary = this.#summary(symbol);
      sum += summary.hash;
      for (const next of summary.references) reached.add(next);
    }
    return sum;
  }

  /** Covers a symbol and all that it refers to. */
  ofEverythingIn(symbol: ts.Symbol): number {
    return this.#closure([symbol], false);
  }

  /** Covers the nodes alone, as a reader sees them. */
  ofText(nodes: readonly ts.Node[]): string {
    return nodes.map((node) => this.#node(node, new Set())).join();
  }

  /** Covers the nodes and what they refer to, up to the exports that both versions have. */
  ofNodes(nodes: readonly (ts.Node | undefined)[]): string {
    const references = new Set<ts.Symbol>();
    const shape = nodes.map((node) => node && this.#node(node, references)).join();
    return `${shape} ${this.#closure(references, true)}`;
  }

  ofType(type: ts.Type, expandAlias = false): string {
    const shape =
      (!expandAlias && this.#types.get(type)) ||
      this.ofNodes([typeNodeOf(this.#side.checker, type, expandAlias)]);
    if (!expandAlias) this.#types.set(type, shape);
    return shape;
  }
}
