// Small questions about a syntax tree.
import { type Node, visitorKeys } from "oxc-parser";

export function childrenOf(node: Node): Node[] {
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  return (visitorKeys[node.type] ?? []).flatMap((key) => fields[key] ?? []).filter((child) => child !== null);
}

/** A string, or a template with nothing put into it. */
export function stringOf(node: Node | undefined): string | null {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? null;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : null;
}

/** The name of a key or a member. `null` if it is computed. */
export function nameOf(key: Node, computed = false): string | null {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return !computed && (key.type === "Identifier" || key.type === "JSXIdentifier") ? key.name : stringOf(key);
}

/** The names that a declaration or a pattern brings into scope. */
export function declaredBy(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => declaredBy(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      return declaredBy(node.id);
    case "ExportNamedDeclaration":
      return declaredBy(node.declaration);
    case "ObjectPattern":
      return node.properties.flatMap((each) => declaredBy(each.type === "Property" ? each.value : each));
    case "ArrayPattern":
      return node.elements.flatMap(declaredBy);
    case "AssignmentPattern":
      return declaredBy(node.left);
    case "RestElement":
      return declaredBy(node.argument);
    default:
      return [];
  }
}

/** Gives the line, from 1, of a position in the text. */
export function lineFinder(text: string): (at: number) => number {
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  return (at) => {
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= at) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}
