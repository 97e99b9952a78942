// The capabilities of one source file. TypeScript's parser is plain JavaScript, so the pool's limits hold for it;
// a native parser that overflows its stack on deeply nested input takes the whole process down.
import { isBuiltin } from "node:module";
import ts from "typescript6";
import type { Capability, CapabilityKind } from "../../model/checks/capabilities.ts";
import { cutShort, plainLine } from "../../model/text/text.ts";
import { capabilityOfGlobal, capabilityOfModule, INERT_MEMBERS } from "./known-apis.ts";
import { findObfuscation } from "./obfuscation.ts";
import { type References, referencesIn, unwrap } from "./references.ts";
import { declarationFinder, nodesOf } from "./scopes.ts";

export interface FileScan {
  /** Each piece of evidence once, at its first line. */
  found: Pick<Capability, "kind" | "line" | "evidence">[];
  /** Strings that may name another file of the package. */
  mentions: string[];
  /** Whether it loads a module whose name is only known at run time. */
  loadsComputed: boolean;
}

const PATH_LIKE = /^\.\.?\/|\.[cm]?[jt]s$/;
const TIMERS = new Set(["setTimeout", "setInterval"]);

function importedBy(node: ts.Node): ts.Node | undefined {
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isExportDeclaration(node)) return node.isTypeOnly ? undefined : node.moduleSpecifier;
  if (!ts.isImportDeclaration(node)) return undefined;
  const { name, namedBindings, phaseModifier } = node.importClause ?? {};
  const named = !name && namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [];
  const typesOnly = named.length > 0 && named.every(({ isTypeOnly }) => isTypeOnly);
  return phaseModifier === ts.SyntaxKind.TypeKeyword || typesOnly ? undefined : node.moduleSpecifier;
}

/** For `require("http").STATUS_CODES`, and the same by destructuring or a named import. */
function takesOnlyInertMembers({ parent: load }: ts.Node): boolean {
  const isInert = (name: ts.Node): boolean => ts.isIdentifier(name) && INERT_MEMBERS.has(name.text);
  const isRequire = ts.isCallExpression(load) && load.expression.kind !== ts.SyntaxKind.ImportKeyword;
  if (isRequire && ts.isPropertyAccessExpression(load.parent)) return isInert(load.parent.name);
  const clause = ts.isImportDeclaration(load) && !load.importClause?.name ? load.importClause : undefined;
  const list = isRequire && ts.isVariableDeclaration(load.parent) ? load.parent.name : clause?.namedBindings;
  if (!list || !(ts.isNamedImports(list) || ts.isObjectBindingPattern(list))) return false;
  const members: readonly (ts.ImportSpecifier | ts.BindingElement)[] = list.elements;
  const isRest = (member: ts.Node): boolean => ts.isBindingElement(member) && Boolean(member.dotDotDotToken);
  return (
    members.length > 0 &&
    members.every((member) => !isRest(member) && isInert(member.propertyName ?? member.name))
  );
}

/** Whether the node's value is taken: not a key, a label, a feature test or the target of an assignment. */
function isRead(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBindingElement(node) || ts.isImportSpecifier(node)) return true;
  if (ts.isIdentifier(node)) {
    const { name, propertyName, label } = parent as {
      name?: ts.Node;
      propertyName?: ts.Node;
      label?: ts.Node;
    };
    if ([name, propertyName, label].includes(node)) return ts.isShorthandPropertyAssignment(parent);
  } else if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return false;
  if (ts.isTypeOfExpression(parent)) return false;
  if (!ts.isBinaryExpression(parent)) return true;
  const operator = parent.operatorToken.kind;
  return operator !== (parent.left === node ? ts.SyntaxKind.EqualsToken : ts.SyntaxKind.InstanceOfKeyword);
}

function evaluatorOf(node: ts.Node, { pathOf, stringOf }: References): string | null {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return null;
  const [first] = node.arguments ?? [];
  const path = first ? (pathOf(node.expression) ?? "") : "";
  if (/^Function(?:\.(?:apply|call))?$/.test(path)) return "Function";
  return TIMERS.has(path) && stringOf(first) !== null ? `${path} with a string` : null;
}

/** The last piece of a computed path, as in `path.join(dir, "addon.node")`. */
function endingOf(wrapped: ts.Node): string {
  const node = unwrap(wrapped);
  if (ts.isTemplateExpression(node)) return node.templateSpans.at(-1)?.literal.text ?? "";
  const last = ts.isBinaryExpression(node) ? node.right : ts.isCallExpression(node) && node.arguments.at(-1);
  return last && ts.isStringLiteralLike(last) ? last.text : "";
}

export function scanFile(path: string, text: string): FileScan {
  const source = ts.createSourceFile(/\.[cm]?tsx?$/.test(path) ? path : "file.js", text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const nodes = nodesOf(source);
  const references = referencesIn(declarationFinder(nodes));
  const found = new Map<string, FileScan["found"][number]>();
  const mentions = new Set<string>();
  let loadsComputed = false;

  function add(kind: CapabilityKind | undefined, node: ts.Node, evidence: string): void {
    if (!kind || found.has(evidence)) return;
    const line = lineAt(node.getStart(source));
    found.set(evidence, { kind, line, evidence: cutShort(plainLine(evidence), 80) });
  }

  // Lines end as the file viewer's do. TypeScript would also end one at U+2028.
  let counted = { at: 0, line: 1 };
  function lineAt(position: number): number {
    let { at, line } = position < counted.at ? { at: 0, line: 1 } : counted;
    for (; at < position; at++) if (text.charCodeAt(at) === 10) line++;
    counted = { at, line };
    return line;
  }

  function addModule(specifier: ts.Node): void {
    const name = references.stringOf(specifier);
    if (name !== null && isBuiltin(name) && takesOnlyInertMembers(specifier)) return;
    if (name !== null) add(capabilityOfModule(name), specifier, name);
    else if (endingOf(specifier).endsWith(".node")) add("native", specifier, "a .node file");
    else loadsComputed ||= !ts.isNumericLiteral(specifier) && !ts.isArrayLiteralExpression(specifier);
  }

  for (const node of nodes) {
    if (ts.isStringLiteralLike(node) && node.text.length < 200 && PATH_LIKE.test(node.text))
      mentions.add(node.text);
    const specifier =
      ts.isCallExpression(node) && references.isLoad(node) ? node.arguments[0] : importedBy(node);
    if (specifier) addModule(specifier);
    const evaluator = evaluatorOf(node, references);
    if (evaluator) add("eval", node, evaluator);
    const global = node !== source && isRead(node) ? references.pathOf(node) : null;
    const kind = global ? capabilityOfGlobal(global) : undefined;
    if (global && kind) add(kind, node, (kind === "env" && references.pathOf(node.parent)) || global);
  }
  const obfuscation = findObfuscation(source, nodes, references);
  if (obfuscation) add("obfuscated", obfuscation.node, obfuscation.evidence);
  return { found: [...found.values()], mentions: [...mentions], loadsComputed };
}
