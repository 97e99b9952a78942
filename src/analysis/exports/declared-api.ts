// A package's entry points as the checker sees them: the module behind each, and its exports by name.
import ts from "typescript6";
import { describedBy, GLOBALS, specifierOf } from "../../model/package/exports.ts";
import { formatBytes, formatCount } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import { entryPointsOf } from "./entry-points.ts";
import { CONSUMER, type Installation } from "./installation.ts";
import { LIMITS } from "./limits.ts";
import { type BuiltProgram, buildProgram, reexportsBuiltin } from "./program.ts";
import { fileOf, has, nameOf, propertiesOf, targetOf } from "./symbols.ts";

export interface DeclaredModule {
  /** Aliases are not resolved, as they carry comments and `export type` of their own. */
  exports: Map<string, ts.Symbol>;
  /** The target of `export =`. Unless it is a mere namespace, it is also listed as `default`. */
  assigned: ts.Symbol | null;
}

export interface DeclaredApi extends BuiltProgram {
  installation: Installation;
  checker: ts.TypeChecker;
  roots: string[];
  withPlatform: boolean;
  /** `null` for an entry without declarations. */
  entries: Map<string, DeclaredModule | null>;
  /** Modules that are re-exported and were not found, so that names may be missing. */
  lostReexports: string[];
  /** Sentences. */
  unchecked: string[];
}

export function readModule(checker: ts.TypeChecker, module: ts.Symbol): DeclaredModule {
  const assignment = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  const assigned = assignment ? targetOf(checker, assignment) : null;
  const named = checker
    .getExportsOfModule(module)
    .filter((symbol) => !has(symbol, ts.SymbolFlags.ClassMember) && symbol !== assignment);
  const exports = new Map(named.map((symbol) => [symbol.name, symbol]));
  if (!assigned) return { exports, assigned };
  if (has(assigned, ts.SymbolFlags.Variable | ts.SymbolFlags.Property))
    for (const property of propertiesOf(checker, checker.getTypeOfSymbol(assigned)))
      if (!exports.has(property.name) && nameOf(property) === property.name)
        exports.set(property.name, property);
  if (assigned.declarations?.some((node) => !ts.isModuleDeclaration(node) && !ts.isSourceFile(node)))
    exports.set("default", assigned);
  return { exports, assigned };
}

function globalsOf(checker: ts.TypeChecker, files: readonly ts.SourceFile[]): DeclaredModule {
  const declarations = files
    .filter((file) => !ts.isExternalModule(file))
    .flatMap((file) => [...file.statements])
    .flatMap((node): readonly ts.Node[] =>
      ts.isVariableStatement(node) ? node.declarationList.declarations : [node],
    );
  const symbols = declarations.flatMap((node) => {
    const name = ts.getNameOfDeclaration(node as ts.Declaration);
    return (name && ts.isIdentifier(name) && checker.getSymbolAtLocation(name)) || [];
  });
  return { exports: new Map(symbols.map((symbol) => [symbol.name, symbol])), assigned: null };
}

/** Declarations in the older style say `declare module "name"`, or declare globals. */
function ambientEntries(
  api: Pick<DeclaredApi, "checker" | "installation" | "program">,
): [string, DeclaredModule][] {
  const { checker, installation, program } = api;
  const name = describedBy(installation.main.package.name);
  const modules = checker
    .getAmbientModules()
    .filter((module) => installation.isOwn(fileOf(module) ?? "") && !module.name.includes("*"))
    .map((module): [string, DeclaredModule] => {
      const specifier = module.name.slice(1, -1);
      const isOwn = `${specifier}/`.startsWith(`${name}/`);
      return [isOwn ? `.${specifier.slice(name.length)}` : specifier, readModule(checker, module)];
    });
  const globals = globalsOf(
    checker,
    program.getSourceFiles().filter(({ fileName }) => installation.isOwn(fileName)),
  );
  return globals.exports.size > 0 ? [...modules, [GLOBALS, globals]] : modules;
}

export const declarationsOf = (
  installation: Installation,
  entry: string,
  style: "import" | "require",
): string | null =>
  installation.resolve(specifierOf(installation.main.package.name, entry), CONSUMER, "types", style);

function entriesOf(installation: Installation): string[] {
  const { main, types } = installation;
  return [...new Set([main, ...(types ? [types] : [])].flatMap((mount) => entryPointsOf(mount).code))];
}

export interface DeclaredApiOptions {
  withPlatform?: boolean;
  /** Also reads what `require` gets, where that has declarations of its own. */
  withRequire?: boolean;
  /** Subpaths to try besides those that the manifest names. */
  moreEntries?: readonly string[];
}

/** `null` if no entry has declarations. */
export async function readDeclaredApi(
  installation: Installation,
  options: DeclaredApiOptions = {},
): Promise<DeclaredApi | null> {
  const all = [...new Set([...entriesOf(installation), ...(options.moreEntries ?? [])])];
  const files = all
    .slice(0, LIMITS.entries)
    .map(
      (entry) =>
        [
          entry,
          declarationsOf(installation, entry, "import") ?? declarationsOf(installation, entry, "require"),
        ] as const,
    );
  const required = options.withRequire ? declarationsOf(installation, ".", "require") : null;
  const roots = [...new Set([...files.map(([, file]) => file), required])].filter((file) => file !== null);
  if (roots.length === 0) return null;
  const withPlatform = options.withPlatform ?? false;
  const built = await installation.withDependencies(() =>
    buildProgram(installation, { roots, withPlatform }),
  );
  if (!withPlatform && reexportsBuiltin(built))
    return readDeclaredApi(installation, { ...options, withPlatform: true });

  const { program } = built;
  const checker = program.getTypeChecker();
  const entries = new Map<string, DeclaredModule | null>();
  let hasScripts = false;
  for (const [entry, path] of files) {
    const file = path ? program.getSourceFile(path) : undefined;
    const module = file && checker.getSymbolAtLocation(file);
    hasScripts ||= !!file && !module;
    entries.set(entry, module ? readModule(checker, module) : null);
  }
  if (hasScripts)
    for (const [entry, module] of ambientEntries({ checker, installation, program }))
      if (!entries.get(entry)) entries.set(entry, module);

  const lost = built.unresolved.filter(
    (literal) => ts.isExportDeclaration(literal.parent) && !checker.getSymbolAtLocation(literal),
  );
  const lostReexports = [...new Set(lost.map(({ text }) => text))];
  const unchecked = [
    all.length > LIMITS.entries &&
      `Only the first ${formatCount(LIMITS.entries)} of ${formatCount(all.length)} entry points were read.`,
    built.tooLarge &&
      `Only the first ${formatBytes(LIMITS.sourceBytes)} of the declarations were read, so exports may be missing.`,
    lostReexports.length > 0 &&
      `No declarations were found for what is re-exported from ${listInWords(lostReexports)}.`,
  ].filter((sentence) => sentence !== false);
  return { ...built, installation, checker, roots, withPlatform, entries, lostReexports, unchecked };
}
