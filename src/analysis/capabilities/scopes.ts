// Finds the declaration that a name refers to, so that a local `fetch` is not taken for the global one.
import ts from "typescript6";

type Declarations = Map<string, ts.Node>;

const holdsVars = (node: ts.Node): boolean =>
  ts.isFunctionLike(node) || ts.isSourceFile(node) || ts.isModuleBlock(node);

const holdsLets = (node: ts.Node): boolean =>
  holdsVars(node) ||
  ts.isBlock(node) ||
  ts.isCaseBlock(node) ||
  ts.isCatchClause(node) ||
  ts.isIterationStatement(node, false);

/** The node in which a declaration's name is visible, or nothing if it declares no value. */
function scopeOf(node: ts.Node): ts.Node | undefined {
  if (ts.isFunctionExpression(node) || ts.isClassExpression(node)) return node;
  if (ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isParameter(node)) {
    const root = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node;
    if (ts.isParameter(root) || ts.isCatchClause(root.parent)) return root.parent;
    if (ts.getCombinedModifierFlags(root) & ts.ModifierFlags.Ambient) return undefined;
    return ts.findAncestor(root, root.parent.flags & ts.NodeFlags.BlockScoped ? holdsLets : holdsVars);
  }
  const declaresValue =
    (ts.isFunctionDeclaration(node) && node.body) ||
    ts.isClassDeclaration(node) ||
    ts.isImportClause(node) ||
    ts.isImportSpecifier(node) ||
    ts.isNamespaceImport(node) ||
    ts.isImportEqualsDeclaration(node);
  return declaresValue ? ts.findAncestor(node.parent, holdsLets) : undefined;
}

/** In source order and without recursion, since generated code nests deeply. Sets each node's `parent`. */
export function nodesOf(source: ts.SourceFile): ts.Node[] {
  const nodes: ts.Node[] = [];
  const stack: ts.Node[] = [source];
  for (let node = stack.pop(); node; node = stack.pop()) {
    const parent = node;
    const children: ts.Node[] = [];
    nodes.push(node);
    ts.forEachChild(node, (child) => {
      (child as { parent: ts.Node }).parent = parent;
      const isType = ts.isTypeNode(child) && !ts.isExpressionWithTypeArguments(child);
      if (!isType && !ts.isInterfaceDeclaration(child)) children.push(child);
    });
    for (const child of children.reverse()) stack.push(child);
  }
  return nodes;
}

export type FindDeclaration = (name: ts.Identifier) => ts.Node | undefined;

export function declarationFinder(nodes: readonly ts.Node[]): FindDeclaration {
  const scopes = new Map<ts.Node, Declarations>();
  const declared = new Set<string>();
  for (const node of nodes) {
    if (!ts.isIdentifier(node) || (node.parent as ts.NamedDeclaration).name !== node) continue;
    const scope = scopeOf(node.parent);
    if (!scope) continue;
    const names: Declarations = scopes.get(scope) ?? new Map();
    if (!names.has(node.text)) scopes.set(scope, names.set(node.text, node.parent));
    declared.add(node.text);
  }
  return (name) => {
    if (!declared.has(name.text)) return undefined;
    for (let node: ts.Node | undefined = name; node; node = node.parent) {
      const declaration = scopes.get(node)?.get(name.text);
      if (declaration) return declaration;
    }
    return undefined;
  };
}
