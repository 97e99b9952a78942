// Imports and exports.
import type { Node } from "oxc-parser";
import type { Of, Reader } from "./reader.ts";
import { declaredBy, nameOf } from "./syntax.ts";
import { memberOf, type Scope, type Value } from "./values.ts";

function readImport(scan: Reader, node: Of<"ImportDeclaration">, scope: Scope): void {
  const module = scan.load(node.source, node.importKind === "type" ? "types" : "import");
  for (const specifier of node.specifiers) {
    const name = specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : "default";
    const value =
      specifier.type === "ImportNamespaceSpecifier"
        ? module
        : scan.note(
            memberOf(module, name ?? "") ?? (name === "default" ? module : null),
            specifier.start,
            "binding",
          );
    scope.declare(specifier.local.name, value);
  }
}

function readExport(scan: Reader, node: Of<"ExportNamedDeclaration">, scope: Scope): void {
  if (node.declaration) scan.read(node.declaration, scope);
  const module = node.source && scan.load(node.source, node.exportKind === "type" ? "types" : "import");
  for (const { local, exported, start } of node.specifiers) {
    const name = nameOf(local) ?? "";
    scan.defer(() =>
      scan.exports.members.set(
        nameOf(exported) ?? "",
        scan.note(node.source ? memberOf(module, name) : scope.get(name), start),
      ),
    );
  }
  for (const name of declaredBy(node.declaration))
    scan.defer(() => scan.exports.members.set(name, scope.get(name)));
}

/** `undefined` for any other syntax. */
export function readModuleSyntax(scan: Reader, node: Node, scope: Scope): Value | undefined {
  switch (node.type) {
    case "ImportExpression":
      return scan.load(node.source, "import()");
    case "TSExternalModuleReference":
      return scan.load(node.expression, "require");
    case "ImportDeclaration":
      readImport(scan, node, scope);
      return null;
    case "TSImportEqualsDeclaration":
      scope.declare(node.id.name, scan.read(node.moduleReference, scope));
      return null;
    case "ExportNamedDeclaration":
      readExport(scan, node, scope);
      return null;
    case "ExportAllDeclaration": {
      const module = scan.load(node.source, node.exportKind === "type" ? "types" : "import");
      if (node.exported) scan.exports.members.set(nameOf(node.exported) ?? "", module);
      else scan.exports.rest.push(module);
      return null;
    }
    case "ExportDefaultDeclaration":
      scan.exports.members.set("default", scan.read(node.declaration, scope));
      return null;
    case "TSExportAssignment":
      scan.exportWhole(scan.read(node.expression, scope));
      return null;
    default:
      return undefined;
  }
}
