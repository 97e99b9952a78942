// The reference for export names: TypeScript's checker on a copy that npm installed, with its own host and resolver.
import { join, sep } from "node:path";
import ts from "typescript6";

const OPTIONS = {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  lib: ["lib.esnext.d.ts"],
  types: ["node"],
};
const host = ts.createCompilerHost(OPTIONS);
const parse = host.getSourceFile;
const libs = new Map();
host.getSourceFile = (path, ...rest) => {
  if (!/\/(?:typescript6\/lib|@types\/node|undici-types)\//.test(path)) return parse(path, ...rest);
  if (!libs.has(path)) libs.set(path, parse(path, ...rest));
  return libs.get(path);
};

/** The declarations that importing the package in `folder` finds, or `null`. */
export function declarationsIn(folder: string): string | null {
  const at = folder.lastIndexOf(`${sep}node_modules${sep}`);
  const [specifier, from] = [
    folder.slice(at + "/node_modules/".length),
    join(folder.slice(0, at), "consumer.ts"),
  ];
  const files = [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS].map(
    (mode) =>
      ts.resolveModuleName(specifier, from, OPTIONS, host, undefined, undefined, mode).resolvedModule
        ?.resolvedFileName,
  );
  // For a nested copy without types, the compiler goes on to another version higher up.
  const isOwn = (file: string) => file.startsWith(folder + sep) || file.includes("/@types/");
  return files.find((file) => file && /\.[cm]?ts$/.test(file) && isOwn(file)) ?? null;
}

/**
 * What `import { … }` can name. With `export =` that includes the properties of the assigned object, and the object
 * itself as `default`, but not a class's statics. `null` if the file declares no module.
 */
export function exportNames(path: string, name: string): string[] | null {
  const program = ts.createProgram([path], OPTIONS, host);
  const checker = program.getTypeChecker();
  const module =
    checker.getSymbolAtLocation(program.getSourceFile(path)) ??
    checker.getAmbientModules().find((each) => each.name === `"${name}"`);
  if (!module) return null;
  const assigned = module.exports?.has("export=") ? checker.resolveExternalModuleSymbol(module) : null;
  const isObject = assigned && assigned.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property);
  const names = (
    isObject ? checker.getExportsAndPropertiesOfModule(module) : checker.getExportsOfModule(module)
  )
    .filter((symbol) => isObject || !(symbol.flags & ts.SymbolFlags.ClassMember))
    .map((symbol) => symbol.name);
  const isNamespace = assigned?.declarations?.every(
    (node) => ts.isModuleDeclaration(node) || ts.isSourceFile(node),
  );
  return [...new Set([...names, ...(assigned && !isNamespace ? ["default"] : [])])].filter(
    (each) => !/^(?:export=|__@)/.test(each),
  );
}
