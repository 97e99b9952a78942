// Follows what one source file takes from packages, through its variables, members, calls and types.
import type { ArrowFunctionExpression, Class, Function as FunctionNode, Node, Program } from "oxc-parser";
import { type Reference, STEP } from "../../model/review/reference.ts";
import { readModuleSyntax } from "./module-syntax.ts";
import type { Of, Reader } from "./reader.ts";
import { childrenOf, declaredBy, nameOf, stringOf } from "./syntax.ts";
import { readTypeSyntax } from "./type-syntax.ts";
import {
  emptyObject,
  type FunctionValue,
  memberOf,
  type ObjectValue,
  type PackageValue,
  REQUIRE,
  Scope,
  stepInto,
  type Value,
} from "./values.ts";

export interface FileHost {
  /** The package or the project's own module that a specifier names. */
  resolve(specifier: string): Value;
  /** The type that a JSDoc comment gives this parameter. */
  documented(name: string, functionStart: number): Value;
  report(value: PackageValue, role: Reference["role"], at: number): void;
}

/** Compilers wrap `require` in these, and `import()` in a promise. */
const INTEROP = /^_*(?:import(?:Default|Star)|interop\w+|toESM)$/;
const MAX_OPTION_DEPTH = 4;

const isModule = (value: Value): value is PackageValue =>
  value?.kind === "package" && value.steps.length === 0;

export class FileScan implements Reader {
  readonly exports: ObjectValue = emptyObject();
  /** What each function returns or is given. It outlasts a pass, as a call may come before the body is read. */
  private readonly functions = new Map<Node, FunctionValue>();
  private readonly given = new Map<Node, Value[]>();
  private readonly unread = new Set<Node>();
  private bodies: (() => void)[] = [];
  private learned = false;
  private readonly host: FileHost;

  constructor(host: FileHost) {
    this.host = host;
  }

  /** Gives whether another pass could find more. */
  pass(program: Program): boolean {
    this.learned = false;
    const scope = new Scope(null);
    const module = emptyObject();
    module.members.set("exports", this.exports).set("require", REQUIRE);
    scope.declare("module", module);
    scope.declare("exports", this.exports);
    scope.declare("require", REQUIRE);
    const isImport = (node: Node): boolean => node.type === "ImportDeclaration";
    this.block([...program.body.filter(isImport), ...program.body.filter((node) => !isImport(node))], scope);
    // A function may use a name that is declared below it, so bodies wait for the code around them.
    for (const body of this.bodies) body();
    this.bodies = [];
    return this.learned;
  }

  defer(work: () => void): void {
    this.bodies.push(work);
  }

  note(value: Value, at: number, role: Reference["role"] = "use"): Value {
    if (value?.kind === "package") this.host.report(value, role, at);
    return value;
  }

  load(source: Node | undefined, role: "import" | "import()" | "require" | "types"): Value {
    const specifier = stringOf(source);
    const value = specifier === null ? null : this.host.resolve(specifier);
    if (!source || !isModule(value)) return value;
    return this.note({ ...value, required: role === "require" }, source.start, role);
  }

  private block(statements: readonly Node[], outer: Scope): void {
    const scope = new Scope(outer);
    for (const statement of statements) {
      const declared = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
      const value = declared?.type === "FunctionDeclaration" ? this.functionOf(declared) : null;
      for (const name of declaredBy(statement)) scope.declare(name, value);
    }
    for (const statement of statements) this.read(statement, scope);
  }

  /** Gives the parts of a pattern their values. */
  private bind(target: Node, given: Value, scope: Scope): void {
    const annotation = "typeAnnotation" in target ? target.typeAnnotation : null;
    const value = this.typed(given, annotation, scope);
    if (target.type === "Identifier") scope.assign(target.name, value);
    else if (target.type === "AssignmentPattern") {
      const fallback = this.read(target.right, scope);
      this.bind(target.left, value ?? fallback, scope);
    } else if (target.type === "ObjectPattern") {
      for (const property of target.properties) {
        if (property.type === "RestElement") {
          this.bind(property.argument, value, scope);
          continue;
        }
        const name = nameOf(property.key, property.computed);
        const role = isModule(value) ? "binding" : "use";
        const member = name === null ? null : this.note(memberOf(value, name), property.start, role);
        this.bind(property.value, member, scope);
      }
    } else if (target.type === "ArrayPattern") {
      for (const [index, element] of target.elements.entries())
        if (element)
          this.bind(element, value?.kind === "object" ? memberOf(value, String(index)) : null, scope);
    } else if (target.type === "MemberExpression") {
      const holder = this.read(target.object, scope);
      const name = nameOf(target.property, target.computed);
      if (name === null) return;
      if (holder?.kind !== "object") this.note(memberOf(holder, name), target.property.start);
      else if (name === "exports" && holder.members.get(name) === this.exports) this.exportWhole(value);
      else if (value) holder.members.set(name, value);
    }
  }

  exportWhole(value: Value): void {
    this.exports.members.set("default", value);
    this.exports.rest = [value];
  }

  typed(value: Value, annotation: Node | null | undefined, scope: Scope): Value {
    const type = annotation ? this.read(annotation, scope) : null;
    if (type?.kind === "package") this.passIn(value, type, 0);
    return type ?? value;
  }

  /** `value` goes to the package, as `receiver`. */
  private passIn(value: Value, receiver: PackageValue, depth: number): void {
    if (depth > MAX_OPTION_DEPTH) return;
    if (value?.kind === "function" && value.node)
      this.give(value.node, [stepInto(receiver, STEP.callback)], true);
    if (value?.kind !== "object") return;
    for (const [name, at] of value.keys) {
      this.note(stepInto(receiver, name), at);
      this.passIn(value.members.get(name) ?? null, stepInto(receiver, name), depth + 1);
    }
    for (const source of value.rest) this.passIn(source, receiver, depth + 1);
  }

  private give(node: Node, values: Value[], toAll = false): void {
    if (this.given.has(node) || !("params" in node) || !Array.isArray(node.params)) return;
    this.given.set(node, toAll ? node.params.map(() => values[0] ?? null) : values);
    this.learned ||= !this.unread.has(node);
  }

  private functionOf(node: Node): FunctionValue {
    const value = this.functions.get(node) ?? { kind: "function", returns: null, node };
    this.functions.set(node, value);
    return value;
  }

  private returned(holder: Value, value: Value): void {
    if (holder?.kind !== "function" || holder.returns || !value || value.kind === "function") return;
    if (value.kind === "object" && ![...value.members.values()].some((each) => each?.kind === "package"))
      return;
    holder.returns = value;
    this.learned = true;
  }

  private function(node: FunctionNode | ArrowFunctionExpression, outer: Scope, self?: Value): Value {
    const value = this.functionOf(node);
    this.unread.add(node);
    this.defer(() => {
      this.unread.delete(node);
      const scope = new Scope(outer);
      scope.declare("return", value);
      if (self !== undefined) scope.declare("this", self);
      if (node.typeParameters) this.read(node.typeParameters, scope);
      for (const [index, parameter] of node.params.entries()) {
        const pattern = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
        const names = declaredBy(pattern);
        for (const name of names) scope.declare(name);
        const documented =
          pattern.type === "Identifier" ? this.host.documented(pattern.name, node.start) : null;
        this.bind(pattern, documented ?? this.given.get(node)?.[index] ?? null, scope);
        if (parameter !== pattern && self?.kind === "object")
          for (const name of names) self.members.set(name, scope.get(name));
      }
      this.returned(value, this.typed(null, node.returnType, scope));
      if (node.body) this.returned(value, this.read(node.body, scope));
    });
    return value;
  }

  private class(node: Class, scope: Scope): Value {
    for (const part of [
      ...node.decorators,
      node.typeParameters,
      node.superTypeArguments,
      ...(node.implements ?? []),
    ])
      if (part) this.read(part, scope);
    const parent = node.superClass && this.read(node.superClass, scope);
    const self = emptyObject();
    self.rest.push(
      parent?.kind === "package"
        ? stepInto(parent, STEP.instance)
        : parent?.kind === "function"
          ? parent.returns
          : null,
    );
    const inner = new Scope(scope);
    inner.declare("this", self);
    inner.declare("super", parent);
    const isConstructor = (member: Node): number => Number("kind" in member && member.kind === "constructor");
    for (const member of node.body.body.toSorted((a, b) => isConstructor(b) - isConstructor(a))) {
      if (!("key" in member)) {
        this.read(member, inner);
        continue;
      }
      for (const decorator of member.decorators) this.read(decorator, scope);
      const given =
        member.value?.type === "FunctionExpression"
          ? this.function(member.value, inner, self)
          : member.value && this.read(member.value, inner);
      const value = this.typed(given, "typeAnnotation" in member ? member.typeAnnotation : null, inner);
      self.members.set(nameOf(member.key, member.computed) ?? "", value);
    }
    const value: FunctionValue = { kind: "function", returns: self };
    if (node.id && node.type === "ClassDeclaration") scope.assign(node.id.name, value);
    return value;
  }

  private call(node: Of<"CallExpression" | "NewExpression">, scope: Scope): Value {
    const { callee } = node;
    const member = callee.type === "MemberExpression" ? callee : null;
    const name = member ? nameOf(member.property, member.computed) : nameOf(callee);
    const holder = member && this.read(member.object, scope);
    const isThen =
      name === "then" &&
      (member?.object.type === "ImportExpression" ||
        (holder?.kind === "package" && holder.steps.at(-1) === STEP.result));
    const target = member ? (isThen ? null : this.member(member, holder, scope)) : this.read(callee, scope);
    if (target === REQUIRE) return this.load(node.arguments[0], "require");
    if (holder === REQUIRE && name === "resolve") return this.load(node.arguments[0], "types") && null;
    if (node.typeArguments) this.read(node.typeArguments, scope);
    const values = node.arguments.map((argument) => this.read(argument, scope));
    const [first = null] = values;
    if (name === "createRequire") return REQUIRE;
    if (INTEROP.test(name ?? "") || (name === "all" && first?.kind === "object")) return first;
    if (isThen) {
      if (first?.kind === "function" && first.node) this.give(first.node, [holder]);
      return first?.kind === "function" ? first.returns : null;
    }
    if (target?.kind === "function" && target.node && values.some((value) => value?.kind === "package"))
      this.give(target.node, values);
    else for (const value of values) if (isModule(value)) this.note(value, node.start, "opaque");
    if (target?.kind === "object") return this.resultOf(memberOf(target, "default"), node, values);
    return this.resultOf(target, node, values);
  }

  private resultOf(target: Value, node: Of<"CallExpression" | "NewExpression">, values: Value[]): Value {
    if (target?.kind !== "package") return target?.kind === "function" ? target.returns : null;
    for (const value of values) this.passIn(value, stepInto(target, STEP.argument), 0);
    const result = stepInto(target, node.type === "NewExpression" ? STEP.instance : STEP.result);
    return this.note(result, node.callee.end - 1);
  }

  private member(node: Of<"MemberExpression">, holder: Value, scope: Scope): Value {
    const name = nameOf(node.property, node.computed);
    if (name !== null) {
      const isSuper = node.object.type === "Super" && holder?.kind === "package";
      return this.note(
        memberOf(isSuper ? stepInto(holder, STEP.instance) : holder, name),
        node.property.start,
      );
    }
    this.read(node.property, scope);
    if (isModule(holder)) this.note(holder, node.start, "opaque");
    return null;
  }

  private object(node: Of<"ObjectExpression">, scope: Scope): Value {
    const object = emptyObject();
    for (const property of node.properties) {
      if (property.type === "SpreadElement") {
        object.rest.push(this.read(property.argument, scope));
        continue;
      }
      const [name, value] = [nameOf(property.key, property.computed), this.read(property.value, scope)];
      if (name === null) this.read(property.key, scope);
      else {
        object.members.set(name, value);
        object.keys.push([name, property.start]);
      }
    }
    return object;
  }

  private element(node: Of<"JSXOpeningElement">, scope: Scope): void {
    const isHtml = node.name.type === "JSXIdentifier" && /^[a-z]/.test(node.name.name);
    const component = isHtml ? null : this.read(node.name, scope);
    const props = emptyObject();
    for (const attribute of node.attributes) {
      if (attribute.type === "JSXSpreadAttribute") props.rest.push(this.read(attribute.argument, scope));
      else {
        const name = nameOf(attribute.name) ?? "";
        props.members.set(name, attribute.value && this.read(attribute.value, scope));
        props.keys.push([name, attribute.start]);
      }
    }
    if (component?.kind === "package") this.passIn(props, stepInto(component, STEP.argument), 0);
  }

  read(node: Node, scope: Scope): Value {
    switch (node.type) {
      case "Identifier":
      case "JSXIdentifier": {
        // A parameter of a function's type.
        if ("typeAnnotation" in node && node.typeAnnotation) return this.read(node.typeAnnotation, scope);
        const value = scope.get(node.name);
        // What was made from an export is no new use of it.
        const isExport =
          value?.kind === "package" && value.steps.length > 0 && !value.steps.at(-1)?.startsWith("(");
        return isExport ? this.note(value, node.start) : value;
      }
      case "ThisExpression":
        return scope.get("this");
      case "Super":
        return scope.get("super");
      case "MemberExpression":
        return this.member(node, this.read(node.object, scope), scope);
      case "CallExpression":
      case "NewExpression":
        return this.call(node, scope);
      case "VariableDeclarator":
        this.bind(node.id, node.init && this.read(node.init, scope), scope);
        return null;
      case "AssignmentExpression": {
        const value = this.read(node.right, scope);
        this.bind(node.left, value, scope);
        return value;
      }
      case "ObjectExpression":
        return this.object(node, scope);
      case "ArrayExpression": {
        const values = node.elements.map(
          (element, index) => [String(index), element && this.read(element, scope)] as const,
        );
        return { ...emptyObject(), members: new Map(values) };
      }
      case "JSXOpeningElement":
        this.element(node, scope);
        return null;
      case "JSXClosingElement":
        return null;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "TSDeclareFunction":
      case "TSEmptyBodyFunctionExpression":
        return this.function(node, scope, null);
      case "ArrowFunctionExpression":
        return this.function(node, scope);
      case "ClassDeclaration":
      case "ClassExpression":
        return this.class(node, scope);
      case "ReturnStatement":
        this.returned(scope.get("return"), node.argument && this.read(node.argument, scope));
        return null;
      case "BlockStatement":
      case "StaticBlock":
      case "TSModuleBlock":
      case "ForStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "SwitchCase":
        this.block(childrenOf(node), scope);
        return null;
      case "CatchClause": {
        const inner = new Scope(scope);
        for (const name of declaredBy(node.param)) inner.declare(name);
        return this.read(node.body, inner);
      }
      case "AwaitExpression":
      case "ChainExpression":
      case "ParenthesizedExpression":
      case "TSNonNullExpression":
      case "TSInstantiationExpression":
      case "TSTypeAnnotation":
      case "TSParenthesizedType":
      case "TSTypeQuery":
      case "TSUnionType":
      case "TSIntersectionType":
      case "JSXExpressionContainer":
      case "LogicalExpression":
        return (
          childrenOf(node)
            .map((child) => this.read(child, scope))
            .find(Boolean) ?? null
        );
      case "ConditionalExpression":
      case "SequenceExpression":
        return (
          childrenOf(node)
            .map((child) => this.read(child, scope))
            .slice(1)
            .findLast(Boolean) ?? null
        );
      case "TSEnumMember":
        return node.initializer && this.read(node.initializer, scope);
      default: {
        for (const reader of [readModuleSyntax, readTypeSyntax]) {
          const value = reader(this, node, scope);
          if (value !== undefined) return value;
        }
        for (const child of childrenOf(node)) this.read(child, scope);
        return null;
      }
    }
  }
}
