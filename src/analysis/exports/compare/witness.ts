// Writes consumer code against the old version: imports, values of the old types, and one statement that uses them.
import ts from "typescript6";
import { describedBy, GLOBALS, identifierFor, specifierOf } from "../../../model/package/exports.ts";
import { isIdentifier, print } from "../signatures.ts";
import { has, isFromPlatform, referenceIn, referentOf, targetOf, typeParametersOf } from "../symbols.ts";
import { isMadeByPackage, type Roles } from "./roles.ts";
import { typeNodeOf } from "./shapes.ts";
import { type Address, declaredName, type Side } from "./side.ts";

const { factory } = ts;
const MOST_COPIES = 30;
const MOST_TYPE_PARAMETERS = 3;
const RESERVED =
  /^(?:arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|require|return|static|super|switch|this|throw|true|try|typeof|undefined|use|var|void|while|with|yield)$/;

export interface WitnessSource {
  code: string;
  /** The same, but importing what a default export has become, at the same positions. */
  adapted: string;
  /** Where the statement starts. An error before it is about another export. */
  statementAt: number;
  /** `any` stands for a type that could not be written, so compiling proves little. */
  approximate: boolean;
  /** It has a value of an unresolved conditional type, which no consumer has, so failing proves little. */
  contrived: boolean;
}

export interface WitnessContext {
  old: Side;
  roles: Roles;
  successors: Side["successors"];
  /** Declarations of types whose type parameters changed. */
  reparameterised: ReadonlySet<ts.Node>;
  /** What the package imports from its dependencies, which a consumer can import too. */
  foreign: Map<ts.Symbol, string>;
}

export function foreignNames({ checker, imported }: Side): WitnessContext["foreign"] {
  const names = new Map<ts.Symbol, string>();
  for (const literal of new Map(imported.map((literal) => [literal.text, literal])).values()) {
    const module = checker.getSymbolAtLocation(literal);
    for (const symbol of module ? checker.getExportsOfModule(module) : [])
      names.set(targetOf(checker, symbol), `import(${JSON.stringify(literal.text)}).${symbol.name}`);
  }
  return names;
}

export const access = (name: string): string =>
  isIdentifier(name) ? `.${name}` : name.startsWith("[") ? name : `[${JSON.stringify(name)}]`;

export const key = (name: string): string =>
  isIdentifier(name) || name.startsWith("[") ? name : JSON.stringify(name);

/** Joins the named imports from each module. */
function merged(lines: readonly string[]): string {
  const groups = new Map<string, string[]>();
  for (const line of lines) {
    const [, name, from = line] = /^import \{ (.*) \}( from .*)$/.exec(line) ?? [];
    groups.set(from, [...(groups.get(from) ?? []), ...(name ? [name] : [])]);
  }
  return [...groups]
    .map(([from, names]) => (names.length > 0 ? `import { ${names.join(", ")} }${from}` : from))
    .join("\n");
}

export class Witness {
  readonly #context: WitnessContext;
  readonly #taken = new Set<string>();
  readonly #imports = new Map<string, { local: string; line: string }>();
  readonly #locals = new Map<ts.Symbol, string>();
  readonly #copies: string[] = [];
  readonly #typeParameters: string[] = [];
  readonly #values: string[] = [];
  #approximate = false;
  #copied = 0;
  #contrived = false;

  readonly #generic: boolean;

  /** `generic`: every type parameter stays one. */
  constructor(context: WitnessContext, generic = false) {
    this.#context = context;
    this.#generic = generic;
  }

  /** A name that nothing else in the witness has. */
  name(wanted: string): string {
    const base =
      isIdentifier(wanted) && !RESERVED.test(wanted) && !wanted.startsWith("__") ? wanted : "value";
    let name = base;
    for (let count = 2; this.#taken.has(name); count++) name = `${base}${count}`;
    this.#taken.add(name);
    return name;
  }

  #import(entry: string, exported: string, write: (local: string, from: string) => string): string {
    const { old } = this.#context;
    const { name } = old.installation.main.package;
    const known = this.#imports.get(`${entry} ${exported}`);
    if (known) return known.local;
    const whole = declaredName(old, entry) ?? identifierFor(name);
    const local = this.name(["default", "*"].includes(exported) ? whole : exported);
    this.#imports.set(`${entry} ${exported}`, {
      local,
      line: write(local, JSON.stringify(specifierOf(describedBy(name), entry))),
    });
    return local;
  }

  /** The expression or type name for an export. */
  exported({ entry, path: [first = "", ...rest] }: Address): string {
    const clause = (local: string): string =>
      first === "default" ? local : `{ ${local === first ? first : `${key(first)} as ${local}`} }`;
    const local =
      entry === GLOBALS
        ? first
        : this.#import(entry, first, (name, from) => `import ${clause(name)} from ${from};`);
    return local + rest.map(access).join("");
  }

  required(entry: string): string {
    return this.#import(entry, "*", (local, from) => `import ${local} = require(${from});`);
  }

  /**
   * A type with many parameters is mostly used with their defaults. One whose parameters changed must be, or that
   * change would fail every witness for its members.
   */
  defaultOf({ declarations = [] }: ts.Symbol): ts.TypeNode | undefined {
    const [node] = declarations;
    if (this.#generic || !node || !ts.isTypeParameterDeclaration(node) || !node.default) return undefined;
    const siblings = (node.parent as ts.InterfaceDeclaration).typeParameters ?? [];
    return siblings.length > MOST_TYPE_PARAMETERS || this.#context.reparameterised.has(node.parent)
      ? node.default
      : undefined;
  }

  /** Leaves out the last arguments while they are defaults on both sides. */
  #typeArguments(reference: ts.Node, given: readonly ts.TypeNode[]): readonly ts.TypeNode[] {
    const { checker } = this.#context.old;
    const target = referentOf(checker, reference);
    const parameters = target ? typeParametersOf(target) : [];
    const isReordered =
      !this.#generic && !!target?.declarations?.some((node) => this.#context.reparameterised.has(node));
    const isNeeded = (argument: ts.TypeNode, index: number): boolean => {
      if (isReordered) return !parameters[index]?.default;
      const symbol = ts.isTypeReferenceNode(argument) && referentOf(checker, argument.typeName);
      return !symbol || !parameters[index]?.default || !this.defaultOf(symbol);
    };
    return given.slice(0, given.findLastIndex(isNeeded) + 1);
  }

  #typeParameter(symbol: ts.Symbol): string {
    const fallback = this.defaultOf(symbol);
    if (fallback) {
      // A default may name its own parameter, in declarations that do not compile.
      this.#locals.set(symbol, "any");
      const text = this.#write(fallback, true);
      this.#locals.set(symbol, /^[\w$.]+(?:<.*>)?$/.test(text) ? text : `(${text})`);
      return this.#locals.get(symbol) ?? text;
    }
    const name = this.name(symbol.name);
    this.#locals.set(symbol, name);
    const [declaration] = symbol.declarations ?? [];
    const constraint = declaration && ts.isTypeParameterDeclaration(declaration) && declaration.constraint;
    const position = this.#typeParameters.push(name) - 1;
    if (constraint) this.#typeParameters[position] = `${name} extends ${this.#write(constraint, true)}`;
    // The usual new constraint is against null, and has a finding of its own.
    else if (declaration && !this.#generic && this.#context.reparameterised.has(declaration.parent))
      this.#typeParameters[position] = `${name} extends {}`;
    return name;
  }

  /** A type that the consumer cannot import is spelt out, as it was in the old version. */
  #copy(symbol: ts.Symbol): string | null {
    const { old, roles } = this.#context;
    const declarations = (symbol.declarations ?? []).filter(
      (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
    );
    if (
      declarations.length === 0 ||
      this.#copied++ >= MOST_COPIES ||
      isMadeByPackage(old.checker, roles, symbol)
    )
      return null;
    const name = this.name(symbol.name);
    this.#locals.set(symbol, name);
    for (const node of declarations)
      this.#copies.push(
        this.#write(node, true).replace(
          /^(?:(?:export|declare|default) )*(interface|type) [\w$]+/,
          (_, keyword) => `${keyword} ${name}`,
        ),
      );
    return name;
  }

  #nameFor(symbol: ts.Symbol, mayCopy: boolean): string | null {
    const { old, foreign } = this.#context;
    const address = old.shared.get(symbol);
    if (address) return this.exported(address);
    if (isFromPlatform(symbol))
      return old.checker
        .getFullyQualifiedName(symbol)
        .replace(/^(?:".*"\.)?global\./, "")
        .replace(/^"[^"]*"/, "import($&)");
    const known = this.#locals.get(symbol) ?? foreign.get(symbol);
    if (known) return known;
    if (has(symbol, ts.SymbolFlags.TypeParameter)) return this.#typeParameter(symbol);
    return mayCopy ? this.#copy(symbol) : null;
  }

  #write(root: ts.Node, mayCopy: boolean): string {
    const { checker } = this.#context.old;
    const bound: string[] = [];
    const collect = (node: ts.Node): void => {
      if (ts.isTypeParameterDeclaration(node)) bound.push(node.name.text);
      ts.forEachChild(node, collect);
    };
    collect(root);
    const rename = (name: ts.Node): string | null => {
      const symbol = referentOf(checker, name);
      if (ts.isQualifiedName(name) && (!symbol || has(symbol, ts.SymbolFlags.EnumMember))) {
        const left = rename(name.left);
        return left && `${left}.${name.right.text}`;
      }
      if (ts.isIdentifier(name) && bound.includes(name.text)) return name.text;
      return symbol ? this.#nameFor(symbol, mayCopy) : null;
    };
    const visit = (node: ts.Node): ts.Node => {
      const reference = referenceIn(node);
      if (!reference) return ts.visitEachChild(node, visit, undefined);
      const name = rename(reference);
      this.#approximate ||= !name && mayCopy;
      if (!name)
        return factory.createTypeReferenceNode(ts.isExpressionWithTypeArguments(node) ? "Object" : "any");
      const isQuery = ts.isTypeQueryNode(node) || (ts.isImportTypeNode(node) && node.isTypeOf);
      const typeArguments = this.#typeArguments(
        reference,
        (node as ts.NodeWithTypeArguments).typeArguments ?? [],
      ).map((argument) => visit(argument) as ts.TypeNode);
      return ts.isExpressionWithTypeArguments(node)
        ? factory.createExpressionWithTypeArguments(factory.createIdentifier(name), typeArguments)
        : factory.createTypeReferenceNode(isQuery ? `typeof ${name}` : name, typeArguments);
    };
    return print(visit(root), root.getSourceFile());
  }

  /** `incidental`: the type is not what is on trial, so `any` will do for a part that cannot be imported. */
  type(type: ts.Type, { incidental = false, expandAlias = false } = {}): string {
    const node = typeNodeOf(this.#context.old.checker, type, expandAlias);
    return node ? this.#write(node, !incidental) : "any";
  }

  declare(wanted: string, type: string): string {
    const name = this.name(wanted);
    this.#values.push(`${name}: ${type}`);
    return name;
  }

  /** An expression of a type: a literal where it has but one value. */
  value(wanted: string, type: ts.Type, options?: { incidental?: boolean; expandAlias?: boolean }): string {
    if (type.flags & ts.TypeFlags.Conditional && options?.incidental) return this.declare(wanted, "any");
    this.#contrived ||= (type.flags & ts.TypeFlags.Conditional) !== 0;
    const text = this.type(type, options);
    const isLiteral =
      type.flags & ts.TypeFlags.EnumLike ? text.includes(".") : !/^(?:any|typeof |unique )/.test(text);
    return type.flags & ts.TypeFlags.Unit && isLiteral ? text : this.declare(wanted, text);
  }

  finish(statement: string): WitnessSource {
    const isGeneric = this.#typeParameters.length > 0;
    const opening = isGeneric
      ? `${statement.includes("await ") ? "async " : ""}function use<${this.#typeParameters.join(", ")}>(${this.#values.join(", ")}) {\n  `
      : this.#values.map((value) => `declare const ${value};\n`).join("");
    const imports = merged([...this.#imports.values()].map(({ line }) => line)) || "export {};";
    const head = `${imports}\n\n${this.#copies.map((copy) => `${copy}\n`).join("")}${opening}`;
    const code = `${head}${statement}${isGeneric ? "\n}" : ""}`;
    let adapted = code;
    for (const [entry, name] of this.#context.successors) {
      const { line, local } = this.#imports.get(`${entry} default`) ?? {};
      if (line)
        adapted = `${adapted.replace(line, " ".repeat(line.length))}\nimport { ${name} as ${local} }${line.slice(line.lastIndexOf(" from "))}`;
    }
    return {
      code,
      adapted,
      statementAt: head.length,
      approximate: this.#approximate,
      contrived: this.#contrived,
    };
  }
}
