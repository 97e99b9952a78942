// What a CommonJS file does to `module.exports`, which the lexer does not tell.
import ts from "typescript6";

export interface ExportsUse {
  /** What `module.exports` is set to. `value`: something that cannot be told without running it. */
  assigned: "callable" | "value" | null;
  /** The keys of an object literal that it is set to. The lexer stops at the first that is not a plain name. */
  keys: string[];
  /** Names may be added in ways that cannot be read. */
  dynamic: boolean;
}

const isModuleExports = (node: ts.Node): boolean =>
  ts.isPropertyAccessExpression(node) &&
  node.name.text === "exports" &&
  ts.isIdentifier(node.expression) &&
  node.expression.text === "module";

const isAssignment = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;

/** Follows chained assignments, and a name to its declaration at the top of the file. */
function assignedValue(node: ts.Node, file: ts.SourceFile): ts.Node {
  if (isAssignment(node)) return assignedValue(node.right, file);
  if (!ts.isIdentifier(node)) return node;
  for (const statement of file.statements) {
    if (
      (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) &&
      statement.name?.text === node.text
    )
      return statement;
    const variables = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    const variable = variables.find(({ name }) => ts.isIdentifier(name) && name.text === node.text);
    if (variable?.initializer) return variable.initializer;
  }
  return node;
}

export function readExportsUse(text: string): ExportsUse {
  const file = ts.createSourceFile("code.js", text, {
    languageVersion: ts.ScriptTarget.ESNext,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const use: ExportsUse = { assigned: null, keys: [], dynamic: false };

  function noteAssignment(right: ts.Node): void {
    const value = assignedValue(right, file);
    use.dynamic ||= !ts.isObjectLiteralExpression(right);
    if (ts.isObjectLiteralExpression(value)) {
      for (const { name } of value.properties)
        if (name && (ts.isIdentifier(name) || ts.isStringLiteral(name))) use.keys.push(name.text);
        else use.dynamic = true;
    } else use.assigned = ts.isFunctionLike(value) || ts.isClassLike(value) ? "callable" : "value";
  }

  // A list, not recursion: generated code nests deeper than the stack.
  const queue: [node: ts.Node, parent: ts.Node][] = [[file, file]];
  for (let next = queue.pop(); next; next = queue.pop()) {
    const [node, parent] = next;
    if (!isModuleExports(node) && !(ts.isIdentifier(node) && node.text === "exports"))
      ts.forEachChild(node, (child) => void queue.push([child, node]));
    else if (isAssignment(parent) && parent.left === node) {
      if (isModuleExports(node)) noteAssignment(parent.right);
    } else {
      const isDefinition =
        ts.isCallExpression(parent) &&
        parent.arguments.length === 3 &&
        parent.arguments.some(ts.isStringLiteral);
      use.dynamic ||= !ts.isPropertyAccessExpression(parent) && !isDefinition;
    }
  }
  return use;
}
