// Turns the checker's symbols into the reference's: signatures, comments, members and links.
import ts from "typescript6";
import type { ApiSymbol, SymbolAddress, SymbolKind } from "../../model/package/exports.ts";
import type { DeclaredApi } from "./declared-api.ts";
import { commentOf, linkedNames, readComment } from "./doc-comments.ts";
import { LIMITS } from "./limits.ts";
import { printDeclaration, shownDeclarations } from "./signatures.ts";
import {
  forEachReference,
  has,
  isDeprecated,
  isFromPlatform,
  modifiersOf,
  nameOf,
  propertiesOf,
  referentOf,
  sourceLineOf,
  targetOf,
} from "./symbols.ts";

const { SymbolFlags: Flags } = ts;

const KINDS: [ts.SymbolFlags, SymbolKind][] = [
  [Flags.Class, "class"],
  [Flags.Function, "function"],
  [Flags.Enum, "enum"],
  [Flags.Variable, "variable"],
  [Flags.Method, "method"],
  [Flags.Property | Flags.Accessor | Flags.EnumMember, "property"],
  [Flags.Interface, "interface"],
  [Flags.TypeAlias, "type"],
  [Flags.Module, "namespace"],
];

/** Breadth first, so that each symbol's address is its shortest. */
function addressesOf({ checker, entries }: DeclaredApi): Map<ts.Symbol, SymbolAddress> {
  const addresses = new Map<ts.Symbol, SymbolAddress>();
  const add = (symbol: ts.Symbol, address: SymbolAddress): void => {
    const target = targetOf(checker, symbol);
    if (
      (addresses.get(target)?.symbol ?? "default") === "default" &&
      !(addresses.has(target) && address.symbol === "default")
    )
      addresses.set(target, address);
  };
  for (const [entry, module] of entries)
    for (const [name, symbol] of module?.exports ?? []) add(symbol, { entry, symbol: name });
  for (const [parent, { entry, symbol }] of addresses)
    if (has(parent, Flags.Module))
      for (const inner of checker.getExportsOfModule(parent))
        if (!addresses.has(targetOf(checker, inner)))
          add(inner, { entry, symbol: `${symbol}.${inner.name}` });
  return addresses;
}

/** The parts of a declaration that its signature shows. */
function signatureNodes(node: ts.Declaration): readonly ts.Node[] {
  if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node))
    return [...(node.typeParameters ?? []), ...(node.heritageClauses ?? [])];
  return ts.isModuleDeclaration(node) || ts.isSourceFile(node) ? [] : [node];
}

export class SymbolTable {
  readonly symbols: ApiSymbol[] = [];
  /** Some symbols have only a name and a kind. */
  truncated = false;
  readonly #api: DeclaredApi;
  readonly #addresses: Map<ts.Symbol, SymbolAddress>;
  readonly #positions = new Map<ts.Symbol, Map<string, number>>();
  readonly #queue: (() => void)[] = [];
  #length = 0;

  constructor(api: DeclaredApi) {
    this.#api = api;
    this.#addresses = addressesOf(api);
  }

  /** Gives the symbol's position. `finish` fills it in, exports before members. */
  add(symbol: ts.Symbol, name: string, isExport: boolean): number {
    const { checker, installation } = this.#api;
    const target = targetOf(checker, symbol);
    const positions = this.#positions.get(target) ?? new Map<string, number>();
    this.#positions.set(target, positions);
    const key = `${isExport} ${name}`;
    const known = positions.get(key);
    if (known !== undefined) return known;
    const declarations = shownDeclarations(target);
    const described: ApiSymbol = {
      name,
      kind: declarations.length > 0 ? this.#kindOf(target, isExport) : "unknown",
      ...(modifiersOf(target) & ts.ModifierFlags.Static && { static: true }),
      deprecated: isDeprecated(checker, symbol),
      declarations: [],
      source:
        sourceLineOf(installation, declarations[0]) ?? sourceLineOf(installation, symbol.declarations?.[0]),
      links: [],
      members: [],
    };
    positions.set(key, this.symbols.length);
    this.#queue.push(() => {
      const calls = this.#hiddenCalls(target);
      this.#describe(
        described,
        [...declarations, ...calls],
        symbol === target ? undefined : symbol.declarations?.[0],
      );
      if (isExport) described.members = this.#membersOf(target);
    });
    return this.symbols.push(described) - 1;
  }

  finish(): void {
    for (const fill of this.#queue) {
      this.truncated = this.#length > LIMITS.referenceLength;
      if (this.truncated) return;
      fill();
    }
  }

  #kindOf(symbol: ts.Symbol, isExport: boolean): SymbolKind {
    const kind = KINDS.find(([flags]) => has(symbol, flags))?.[1] ?? "unknown";
    if (!isExport || !["variable", "method", "property"].includes(kind)) return kind;
    const type = this.#api.checker.getTypeOfSymbol(symbol);
    if (type.getCallSignatures().length > 0) return "function";
    return type.getConstructSignatures().length > 0 ? "class" : "variable";
  }

  /** `const parse: Parser` says little, so the calls that `Parser` allows are shown with it. */
  #hiddenCalls(symbol: ts.Symbol): ts.Declaration[] {
    const node = symbol.valueDeclaration;
    if (
      !node ||
      !ts.isVariableDeclaration(node) ||
      !node.type ||
      !(ts.isTypeQueryNode(node.type) || ts.isTypeReferenceNode(node.type))
    )
      return [];
    if (node.type.typeArguments) return [];
    const calls = this.#api.checker.getTypeOfSymbol(symbol).getCallSignatures();
    return calls.flatMap(({ declaration }) => declaration ?? []);
  }

  #describe(described: ApiSymbol, nodes: readonly ts.Declaration[], alias?: ts.Node): void {
    const { checker, installation } = this.#api;
    const links = new Map<string, ApiSymbol["links"][number][1]>();
    const link = (word: string, target: ts.Symbol | undefined): void => {
      if (!target || has(target, Flags.TypeParameter | Flags.FunctionScopedVariable) || links.has(word))
        return;
      const to = this.#addresses.get(target) ?? sourceLineOf(installation, target.declarations?.[0]);
      if (to) links.set(word, to);
    };
    for (const node of nodes) {
      const own = commentOf(node);
      const aliased = alias ? commentOf(alias) : "";
      const comment = own || aliased;
      const signature = printDeclaration(checker, node, described.name);
      const { doc, deprecation } = readComment(comment);
      if (!doc && described.declarations.some((other) => other.signature === signature)) continue;
      described.declarations.push({
        signature,
        doc,
        deprecation: deprecation ?? readComment(aliased).deprecation,
      });
      this.#length += signature.length + doc.length + 100;
      for (const part of signatureNodes(node))
        forEachReference(part, (name) => link(name.getText(), referentOf(checker, name)));
      for (const word of linkedNames(comment)) {
        const symbol = checker.resolveName(word, node, Flags.Value | Flags.Type | Flags.Namespace, true);
        link(word, symbol && checker.getExportSymbolOfSymbol(targetOf(checker, symbol)));
      }
    }
    described.links = [...links];
  }

  /** Constructors, call signatures and index signatures, which are no properties. */
  #unnamed(name: string, kind: SymbolKind, all: readonly (ts.Declaration | undefined)[]): number[] {
    const nodes = all
      .filter((node) => node !== undefined)
      .filter((node) => !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private));
    const source = sourceLineOf(this.#api.installation, nodes[0]);
    if (!source) return [];
    const described: ApiSymbol = {
      name,
      kind,
      deprecated: false,
      declarations: [],
      source,
      links: [],
      members: [],
    };
    this.#describe(described, nodes);
    for (const declaration of described.declarations)
      declaration.signature = declaration.signature.replace(name === "(call)" ? name : "", "");
    return [this.symbols.push(described) - 1];
  }

  /** What it inherits from another export is listed there. */
  #ownProperties(symbol: ts.Symbol, type: ts.Type): number[] {
    const { checker } = this.#api;
    const isListedElsewhere = (property: ts.Symbol): boolean => {
      const parent = property.declarations?.[0]?.parent;
      const name =
        parent && (ts.isClassLike(parent) || ts.isInterfaceDeclaration(parent)) ? parent.name : undefined;
      const owner = name && checker.getSymbolAtLocation(name);
      return !!owner && owner !== symbol && this.#addresses.has(owner);
    };
    return propertiesOf(checker, type)
      .filter(
        (property) =>
          has(property, Flags.ClassMember | Flags.EnumMember) &&
          property.declarations?.length &&
          !isListedElsewhere(property),
      )
      .map((property) => this.add(checker.getRootSymbols(property)[0] ?? property, nameOf(property), false));
  }

  #membersOf(symbol: ts.Symbol): number[] {
    const { checker } = this.#api;
    const members: number[] = [];
    const declarationsOf = (signatures: readonly { declaration?: ts.Declaration }[]) =>
      signatures.map(({ declaration }) => declaration);
    const value = has(symbol, Flags.Class | Flags.Variable | Flags.Enum)
      ? checker.getTypeOfSymbol(symbol)
      : null;
    const own = value && !isFromPlatform(value.symbol) ? value : null;
    if (own)
      members.push(
        ...this.#unnamed("constructor", "constructor", declarationsOf(own.getConstructSignatures())),
      );
    if (has(symbol, Flags.Class | Flags.Interface | Flags.TypeAlias)) {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      if (has(symbol, Flags.Interface | Flags.Class))
        members.push(
          ...this.#unnamed("(call)", "method", declarationsOf(type.getCallSignatures())),
          ...this.#unnamed("new", "constructor", declarationsOf(type.getConstructSignatures())),
          ...this.#unnamed("(index)", "property", declarationsOf(checker.getIndexInfosOfType(type))),
        );
      members.push(...this.#ownProperties(symbol, type));
    }
    if (own) members.push(...this.#ownProperties(symbol, own));
    if (has(symbol, Flags.Module))
      for (const inner of checker.getExportsOfModule(symbol))
        if (!has(inner, Flags.ClassMember | Flags.EnumMember))
          members.push(this.add(inner, inner.name, true));
    return [...new Set(members)];
  }
}
