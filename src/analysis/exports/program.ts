// Builds TypeScript programs over an installation. The host has no way to the real disk.
import { isBuiltin } from "node:module";
import ts from "typescript6";
import { COMPILER_OPTIONS, type Installation } from "./installation.ts";
import { LIMITS } from "./limits.ts";
import { isPlatformFile, PLATFORM_PACKAGES, PLATFORM_ROOT, platformPackage } from "./platform-types.ts";

const LIB_FOLDER = `${PLATFORM_ROOT}/typescript6/lib`;
const NODE_TYPES = `${PLATFORM_ROOT}/@types/node/index.d.ts`;

/** A file is parsed and bound once, for as long as its bytes are held. */
const parsed = new WeakMap<Uint8Array, ts.SourceFile>();

export interface ProgramRequest {
  roots: readonly string[];
  /** Adds the globals and modules of Node and of browsers, which take longer to read than most packages. */
  withPlatform: boolean;
  /** Source text by path. */
  extraFiles?: ReadonlyMap<string, string>;
}

export interface BuiltProgram {
  program: ts.Program;
  /** Files were left out, for being past the limit. */
  tooLarge: boolean;
  /** Imports that led to no file. Some name an ambient module. */
  unresolved: ts.StringLiteralLike[];
  /** The packages that the package's own files import. */
  imported: ts.StringLiteralLike[];
}

const parse = (path: string, text: string, impliedNodeFormat: ts.ResolutionMode): ts.SourceFile =>
  ts.createSourceFile(path, text, {
    impliedNodeFormat,
    languageVersion: ts.ScriptTarget.ESNext,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });

function extensionOf(path: string): string {
  return /(?:\.d)?\.[cm]?tsx?$/.exec(path)?.[0] ?? ts.Extension.Dts;
}

export function buildProgram(installation: Installation, request: ProgramRequest): BuiltProgram {
  const { disk } = installation;
  const { roots, withPlatform, extraFiles } = request;
  for (const name of withPlatform ? PLATFORM_PACKAGES : (["typescript6"] as const))
    disk.mount(`${PLATFORM_ROOT}/${name}`, platformPackage(name));
  const built = { tooLarge: false, unresolved: [], imported: [] } as Omit<BuiltProgram, "program">;
  let bytesRead = 0;

  function getSourceFile(
    path: string,
    options: ts.ScriptTarget | ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined {
    const format = typeof options === "object" ? options.impliedNodeFormat : undefined;
    const extra = extraFiles?.get(path);
    if (extra !== undefined) return parse(path, extra, format);
    const bytes = disk.bytesOf(path);
    if (!bytes) return undefined;
    if (!isPlatformFile(path)) {
      bytesRead += bytes.length;
      built.tooLarge ||= bytesRead > LIMITS.sourceBytes;
      if (built.tooLarge) return undefined;
    }
    const known = parsed.get(bytes);
    if (known?.fileName === path) return known;
    const file = parse(path, disk.readFile(path) ?? "", format);
    parsed.set(bytes, file);
    return file;
  }

  function resolveImport(literal: ts.StringLiteralLike, from: ts.SourceFile): string | null {
    const requires =
      ts.isExternalModuleReference(literal.parent) ||
      (from.isDeclarationFile && from.fileName.endsWith(".cts"));
    const [first, second] = requires ? (["require", "import"] as const) : (["import", "require"] as const);
    const path =
      installation.resolve(literal.text, from.fileName, "types", first) ??
      installation.resolve(literal.text, from.fileName, "types", second);
    if (!path) built.unresolved.push(literal);
    else if (installation.isOwn(from.fileName) && !installation.isOwn(path) && !literal.text.startsWith("#"))
      built.imported.push(literal);
    return path;
  }

  const host: ts.CompilerHost = {
    ...disk,
    getSourceFile,
    getDefaultLibLocation: () => LIB_FOLDER,
    getDefaultLibFileName: () => `${LIB_FOLDER}/lib.esnext.d.ts`,
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile: () => {},
    resolveModuleNameLiterals: (literals, _path, _redirect, _options, from) =>
      literals.map((literal) => {
        const path = resolveImport(literal, from);
        return {
          resolvedModule: path ? { resolvedFileName: path, extension: extensionOf(path) } : undefined,
        };
      }),
    resolveTypeReferenceDirectiveReferences: (references, from) =>
      references.map((reference) => {
        const name = typeof reference === "string" ? reference : reference.fileName;
        const path = name === "node" ? null : installation.resolve(name, from, "types", "import");
        return {
          resolvedTypeReferenceDirective: path ? { primary: true, resolvedFileName: path } : undefined,
        };
      }),
  };
  const isNodeTypes = (installation.types ?? installation.main).package.name === "@types/node";
  const platform = withPlatform ? [`${LIB_FOLDER}/lib.dom.d.ts`, ...(isNodeTypes ? [] : [NODE_TYPES])] : [];
  const program = ts.createProgram(
    [...platform, ...roots, ...(extraFiles?.keys() ?? [])],
    COMPILER_OPTIONS,
    host,
  );
  return { ...built, program };
}

export const reexportsBuiltin = ({ unresolved }: BuiltProgram): boolean =>
  unresolved.some((literal) => isBuiltin(literal.text) && ts.isExportDeclaration(literal.parent));
