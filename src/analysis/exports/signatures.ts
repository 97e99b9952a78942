// Writes a declaration as a reader wants to see it: no comments, no body, and under the name it is exported by.
import ts from "typescript6";
import { cutShort } from "../../model/text/text.ts";
import { LIMITS } from "./limits.ts";

const printer = ts.createPrinter(
  { removeComments: true, newLine: ts.NewLineKind.LineFeed },
  {
    // The printer would give each element of a tuple a line.
    substituteNode: (_hint, node) =>
      ts.isTupleTypeNode(node)
        ? ts.setEmitFlags(ts.factory.createTupleTypeNode([...node.elements]), ts.EmitFlags.SingleLine)
        : node,
  },
);
const NOWHERE = ts.createSourceFile("nowhere.ts", "", ts.ScriptTarget.ESNext);
const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

export const print = (node: ts.Node, source: ts.SourceFile | undefined = node.getSourceFile()): string =>
  printer
    .printNode(ts.EmitHint.Unspecified, node, source ?? NOWHERE)
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2));

export const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

const list = (nodes: readonly ts.Node[] | undefined): string =>
  nodes?.map((node) => print(node)).join(", ") ?? "";

const typeParameters = (node: { typeParameters?: readonly ts.Node[] }): string =>
  node.typeParameters ? `<${list(node.typeParameters)}>` : "";

function modifiers(node: ts.Declaration): string {
  const flags = ts.getCombinedModifierFlags(node);
  const shown = ["Protected", "Static", "Abstract", "Readonly"] as const;
  return shown.map((word) => (flags & ts.ModifierFlags[word] ? `${word.toLowerCase()} ` : "")).join("");
}

const LONG_LINE = 100;

function callable(checker: ts.TypeChecker, node: ts.SignatureDeclaration, head: string): string {
  // Source that ships in place of declarations may leave its types to inference.
  const signature = "body" in node && node.body ? checker.getSignatureFromDeclaration(node) : undefined;
  if (signature) return head + checker.signatureToString(signature, undefined, FORMAT);
  const start = `${head}${typeParameters(node)}(`;
  const end = `)${node.type ? `: ${print(node.type)}` : ""}`;
  const parameters = node.parameters.map((parameter) => print(parameter));
  const line = start + parameters.join(", ") + end;
  if (line.length <= LONG_LINE || parameters.length < 2) return line;
  return `${start}\n${parameters.map((text) => `  ${text.replaceAll("\n", "\n  ")},\n`).join("")}${end}`;
}

function typeOf(checker: ts.TypeChecker, node: ts.Declaration & { type?: ts.TypeNode }): string {
  return node.type
    ? print(node.type)
    : checker.typeToString(checker.getTypeAtLocation(node), undefined, FORMAT);
}

function write(checker: ts.TypeChecker, node: ts.Declaration, exported: string): string {
  const declared = ts.getNameOfDeclaration(node);
  const own = declared && !ts.isExportAssignment(node) ? print(declared) : exported;
  const name = exported !== "default" && isIdentifier(exported) ? exported : own;
  const optional = "questionToken" in node && node.questionToken ? "?" : "";
  if (ts.isFunctionDeclaration(node)) return callable(checker, node, `function ${name}`);
  if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) {
    const heritage = node.heritageClauses?.map((clause) => ` ${print(clause).trim()}`).join("") ?? "";
    return `${modifiers(node)}${ts.isClassLike(node) ? "class" : "interface"} ${name}${typeParameters(node)}${heritage}`;
  }
  if (ts.isTypeAliasDeclaration(node)) return `type ${name}${typeParameters(node)} = ${print(node.type)}`;
  if (ts.isEnumDeclaration(node)) return `enum ${name}`;
  if (ts.isEnumMember(node)) return print(node);
  if (ts.isModuleDeclaration(node) || ts.isSourceFile(node)) return `namespace ${name}`;
  if (ts.isConstructorDeclaration(node)) return callable(checker, node, `${modifiers(node)}constructor`);
  if (ts.isConstructSignatureDeclaration(node) || ts.isConstructorTypeNode(node))
    return callable(checker, node, "new ");
  if (ts.isIndexSignatureDeclaration(node)) return print(node).replace(/;$/, "");
  if (ts.isAccessor(node))
    return callable(checker, node, `${modifiers(node)}${ts.isGetAccessor(node) ? "get" : "set"} ${name}`);
  if (ts.isFunctionLike(node)) return callable(checker, node, `${modifiers(node)}${name}${optional}`);
  if (ts.isVariableDeclaration(node) || ts.isBindingElement(node))
    return `${ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const ? "const" : "let"} ${name}: ${typeOf(checker, node)}`;
  if (ts.isExportAssignment(node))
    return `default: ${checker.typeToString(checker.getTypeAtLocation(node.expression))}`;
  return `${modifiers(node)}${name}${optional}: ${typeOf(checker, node)}`;
}

export const printDeclaration = (checker: ts.TypeChecker, node: ts.Declaration, name: string): string =>
  cutShort(write(checker, node, name), LIMITS.signatureLength);

/** Leaves out what would say nothing: the body behind overloads, and the namespace beside a function or class. */
export function shownDeclarations({ declarations = [] }: ts.Symbol): ts.Declaration[] {
  const hasBody = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) && !ts.isAccessor(node) && "body" in node && !!node.body;
  const shown = declarations.filter((node) => !ts.isModuleDeclaration(node) && !hasBody(node));
  const isType = (node: ts.Node): number =>
    Number(ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node));
  return shown.length > 0 ? shown.sort((a, b) => isType(a) - isType(b)) : declarations.slice(0, 1);
}
