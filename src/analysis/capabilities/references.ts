// Works out what an expression stands for, through aliases, destructuring and constant strings.
import ts from "typescript6";
import type { FindDeclaration } from "./scopes.ts";

const MAX_STEPS = 12;
const GLOBAL_OBJECTS = new Set(["globalThis", "window", "self", "global"]);
/** Modules whose members are followed as if they were globals. */
const FOLLOWED_MODULES = new Set(["process", "module"]);
/** What bundlers rename `require` to, and AMD and UMD wrappers pass in. */
const REQUIRE_NAMES = /^(?:_*require(?:\$?\d+)?|__non_webpack_require__)$/;
const INTEROP_HELPERS = /^_*(?:toESM|importStar|importDefault|interop\w+)$/;
const LOADERS = new Set(["require", "module.require", "process.mainModule.require", "require.main.require"]);
const BUILTIN_LOADERS = new Set(["process.getBuiltinModule", "process.binding", "module._load"]);
const FALLBACKS = new Set([ts.SyntaxKind.BarBarToken, ts.SyntaxKind.QuestionQuestionToken]);

export interface References {
  /** The dotted path from a global, such as `process.env`. The global object itself is the empty path. */
  pathOf(node: ts.Node): string | null;
  stringOf(node: ts.Node | undefined): string | null;
  /** Whether a call loads the module that its first argument names. */
  isLoad(call: ts.CallExpression): boolean;
}

export function unwrap(node: ts.Node): ts.Node {
  let inner = node;
  for (;;) {
    if (ts.isBinaryExpression(inner) && inner.operatorToken.kind === ts.SyntaxKind.CommaToken)
      inner = inner.right;
    else if (
      ts.isParenthesizedExpression(inner) ||
      ts.isAssertionExpression(inner) ||
      ts.isNonNullExpression(inner) ||
      ts.isAwaitExpression(inner)
    )
      inner = inner.expression;
    else return inner;
  }
}

function member(owner: string | null, name: string | null): string | null {
  if (owner === null || name === null) return null;
  if (owner === "") return GLOBAL_OBJECTS.has(name) ? "" : name;
  return name === "default" && FOLLOWED_MODULES.has(owner) ? owner : `${owner}.${name}`;
}

export function referencesIn(declarationOf: FindDeclaration): References {
  function stringOf(wrapped: ts.Node | undefined, steps = MAX_STEPS): string | null {
    if (!wrapped || steps === 0) return null;
    const node = unwrap(wrapped);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isIdentifier(node)) {
      const declaration = declarationOf(node);
      return declaration && ts.isVariableDeclaration(declaration)
        ? stringOf(declaration.initializer, steps - 1)
        : null;
    }
    if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.PlusToken) return null;
    const left = stringOf(node.left, steps - 1);
    const right = left === null ? null : stringOf(node.right, steps - 1);
    return right === null ? null : left + right;
  }

  function followed(specifier: ts.Node | undefined): string | null {
    const name = stringOf(specifier)?.replace(/^node:/, "") ?? "";
    return FOLLOWED_MODULES.has(name) ? name : null;
  }

  function declaredAs(node: ts.Node, steps: number): string | null {
    if (ts.isVariableDeclaration(node) || ts.isParameter(node))
      return node.initializer ? pathOf(node.initializer, steps) : null;
    if (ts.isBindingElement(node)) {
      const key = node.propertyName ?? node.name;
      if (steps === 0 || !ts.isObjectBindingPattern(node.parent)) return null;
      return member(
        declaredAs(node.parent.parent, steps - 1),
        ts.isIdentifier(key) ? key.text : stringOf(key),
      );
    }
    const from = followed(ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier);
    return ts.isImportSpecifier(node) ? member(from, (node.propertyName ?? node.name).text) : from;
  }

  function resultOf(call: ts.CallExpression, steps: number): string | null {
    const [first] = call.arguments;
    const callee = unwrap(call.expression);
    const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
    if (ts.isIdentifier(name) && /^_*createRequire/.test(name.text)) return "require";
    if (ts.isIdentifier(name) && INTEROP_HELPERS.test(name.text)) return first ? pathOf(first, steps) : null;
    const path = pathOf(callee, steps);
    if (path === "module.createRequire" || (path === "eval" && stringOf(first) === "require"))
      return "require";
    return callee.kind === ts.SyntaxKind.ImportKeyword || path === "require" ? followed(first) : null;
  }

  function pathOf(wrapped: ts.Node, stepsLeft = MAX_STEPS): string | null {
    if (stepsLeft === 0) return null;
    const steps = stepsLeft - 1;
    const node = unwrap(wrapped);
    if (ts.isIdentifier(node)) {
      if (REQUIRE_NAMES.test(node.text)) return "require";
      const declaration = declarationOf(node);
      if (!declaration) return member("", node.text);
      // Wrappers pass the real ones in under their own names.
      const passedIn = GLOBAL_OBJECTS.has(node.text) || node.text === "process";
      return passedIn && ts.isParameter(declaration) ? member("", node.text) : declaredAs(declaration, steps);
    }
    if (ts.isPropertyAccessExpression(node)) return member(pathOf(node.expression, steps), node.name.text);
    if (ts.isElementAccessExpression(node)) {
      const owner = pathOf(node.expression, steps);
      return owner === null ? null : member(owner, stringOf(node.argumentExpression));
    }
    if (ts.isBindingElement(node) || ts.isImportSpecifier(node)) return declaredAs(node, steps);
    if (ts.isMetaProperty(node)) return `import.${node.name.text}`;
    if (ts.isCallExpression(node)) return resultOf(node, steps);
    if (ts.isConditionalExpression(node))
      return pathOf(node.whenTrue, steps) ?? pathOf(node.whenFalse, steps);
    if (ts.isBinaryExpression(node) && FALLBACKS.has(node.operatorToken.kind))
      return pathOf(node.left, steps) ?? pathOf(node.right, steps);
    return null;
  }

  function isLoad({ expression }: ts.CallExpression): boolean {
    if (expression.kind === ts.SyntaxKind.ImportKeyword) return true;
    const path = pathOf(expression) ?? "";
    return LOADERS.has(path) || BUILTIN_LOADERS.has(path);
  }

  return { pathOf, stringOf, isLoad };
}
