// TypeScript's types. Reading one gives a value that has it.
import type { Node } from "oxc-parser";
import { STEP } from "../../model/review/reference.ts";
import type { Reader } from "./reader.ts";
import { childrenOf, nameOf } from "./syntax.ts";
import { emptyObject, memberOf, type Scope, stepInto, type Value } from "./values.ts";

const PASS_THROUGH_TYPES = /^(?:Promise|Awaited|Partial|Required|Readonly|NonNullable|Pick|Omit)$/;

function valueOfType(scan: Reader, name: Node, given: Node | null | undefined, scope: Scope): Value {
  const [first = null] = (given ? childrenOf(given) : []).map((argument) => scan.read(argument, scope));
  const word = nameOf(name) ?? "";
  if (first?.kind === "package" && (word === "ReturnType" || word === "InstanceType"))
    return stepInto(first, word === "ReturnType" ? STEP.result : STEP.instance);
  if (PASS_THROUGH_TYPES.test(word)) return first;
  const type = scan.read(name, scope);
  if (type?.kind !== "package") return type?.kind === "function" ? type.returns : type;
  return type.steps.at(-1) === STEP.instance ? type : stepInto(type, STEP.instance);
}

function qualified(scan: Reader, holder: Value, name: Node): Value {
  if (name.type !== "TSQualifiedName") return scan.note(memberOf(holder, nameOf(name) ?? ""), name.start);
  return qualified(scan, qualified(scan, holder, name.left), name.right);
}

/** `undefined` for any other syntax. */
export function readTypeSyntax(scan: Reader, node: Node, scope: Scope): Value | undefined {
  switch (node.type) {
    case "JSXMemberExpression":
      return qualified(scan, scan.read(node.object, scope), node.property);
    case "TSQualifiedName":
      return qualified(scan, scan.read(node.left, scope), node.right);
    case "TSImportType": {
      const module = scan.load(node.source, "types");
      if (node.typeArguments) scan.read(node.typeArguments, scope);
      const type = node.qualifier ? qualified(scan, module, node.qualifier) : null;
      return type?.kind === "package" ? stepInto(type, STEP.instance) : module;
    }
    case "TSTypeReference":
      return valueOfType(scan, node.typeName, node.typeArguments, scope);
    case "TSInterfaceHeritage":
    case "TSClassImplements":
      return valueOfType(scan, node.expression, node.typeArguments, scope);
    case "TSTypeAliasDeclaration":
      scope.assign(node.id.name, scan.read(node.typeAnnotation, scope));
      return null;
    case "TSInterfaceDeclaration": {
      const own = scan.read(node.body, scope);
      const rest = [own, ...node.extends.map((parent) => scan.read(parent, scope))];
      scope.assign(node.id.name, { ...emptyObject(), rest });
      return null;
    }
    case "TSInterfaceBody":
    case "TSTypeLiteral": {
      const shape = emptyObject();
      for (const member of childrenOf(node)) {
        const parts = childrenOf(member).filter((part) => !("key" in member) || part !== member.key);
        const values = parts.map((part) => scan.read(part, scope));
        if (member.type === "TSPropertySignature")
          shape.members.set(nameOf(member.key) ?? "", values[0] ?? null);
      }
      return shape;
    }
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return scan.typed(scan.read(node.expression, scope), node.typeAnnotation, scope);
    default:
      return undefined;
  }
}
