// Signs that code was made hard to read on purpose. Minified code shows none of them.
import ts from "typescript6";
import { type References, unwrap } from "./references.ts";

const HEX_NAME = /^(?:[a-z]\d{0,2})?_0x[\da-f]{3,}$/i;
const ESCAPED_LETTER = /\\(?:x|u00)(?:[46][1-9a-f]|[57][\da])/gi;
const DECODERS = new Set(["atob", "unescape", "String.fromCharCode"]);
const RUNNERS = new Set(["eval", "Function", "require"]);

interface Sign {
  evidence: string;
  /** How many it takes. Ordinary code has a few of some. */
  threshold: number;
  matches(node: ts.Node, references: References, source: ts.SourceFile): boolean;
}

function decodes(wrapped: ts.Node, references: References): boolean {
  let node = unwrap(wrapped);
  while (ts.isCallExpression(node)) {
    const path = references.pathOf(node.expression) ?? "";
    if (DECODERS.has(path)) return true;
    if (path === "Buffer.from") return /^(?:base64|hex)/.test(references.stringOf(node.arguments[1]) ?? "");
    if (!ts.isPropertyAccessExpression(node.expression)) break;
    node = node.expression.expression;
  }
  return false;
}

const SIGNS: Sign[] = [
  {
    evidence: "names replaced by hexadecimal numbers",
    threshold: 10,
    matches: (node) => ts.isIdentifier(node) && HEX_NAME.test(node.text),
  },
  {
    evidence: "plain words written as escape codes",
    threshold: 5,
    matches: (node, _, source) =>
      ts.isStringLiteral(node) &&
      node.end - node.pos >= node.text.length * 4 &&
      /^[\w ./:-]{4,}$/.test(node.text) &&
      (node.getText(source).match(ESCAPED_LETTER)?.length ?? 0) >= 4,
  },
  {
    evidence: "code written in brackets alone",
    threshold: 100,
    matches: (node) =>
      ts.isPrefixUnaryExpression(node) &&
      ts.isArrayLiteralExpression(node.operand) &&
      node.operand.elements.length === 0,
  },
  {
    evidence: "code unpacked as it runs",
    threshold: 1,
    matches: (node) =>
      ts.isFunctionExpression(node) &&
      node.parameters.length === 6 &&
      node.parameters.every(
        ({ name }, at) => at === 5 || (ts.isIdentifier(name) && name.text === "packe"[at]),
      ),
  },
  {
    evidence: "an encoded string is decoded and run",
    threshold: 1,
    matches: (node, references) =>
      (ts.isCallExpression(node) || ts.isNewExpression(node)) &&
      (node.arguments ?? []).length > 0 &&
      RUNNERS.has(references.pathOf(node.expression) ?? "") &&
      (node.arguments ?? []).some((argument) => decodes(argument, references)),
  },
];

export function findObfuscation(
  source: ts.SourceFile,
  nodes: readonly ts.Node[],
  references: References,
): { node: ts.Node; evidence: string } | null {
  for (const { evidence, threshold, matches } of SIGNS) {
    const found = nodes.filter((node) => matches(node, references, source));
    if (found[0] && found.length >= threshold) return { node: found[0], evidence };
  }
  return null;
}
