// What a manifest's `exports`, `main` and `types` say about its module format and its types.

import { distinct, type Fields, fieldsOf, textOf } from "../../model/loose.ts";
import type { Manifest, ModuleFormat } from "../../model/package/package.ts";

interface Target {
  file: string;
  /** The keys on the way to it: a subpath, then conditions. */
  keys: string[];
}

const DEEPEST_CONDITION = 8;
const MOST_ENTRY_FILES = 5;
const ESM_CONDITIONS = ["import", "module", "module-sync"];
const CODE = /\.[cm]?js$/;
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
// Such a folder usually has a package.json of its own, which overrides the package's `type`.
const COMMONJS_FOLDER = /(?:^|[/-])(?:cjs|commonjs)\//;

function targetsOf(value: unknown, keys: string[] = []): Target[] {
  if (typeof value === "string") return [{ file: value, keys }];
  if (typeof value !== "object" || value === null || keys.length > DEEPEST_CONDITION) return [];
  return Object.entries(value).flatMap(([key, inner]) => targetsOf(inner, [...keys, key]));
}

function isModuleFile(file: string, type: unknown): boolean {
  if (/\.[cm]js$/.test(file)) return file.endsWith(".mjs");
  return type === "module" && !COMMONJS_FOLDER.test(file);
}

/** A condition tells the format of a `.js` file only when `import` and `require` lead to different files. */
function exportedAsModule(code: readonly Target[], type: unknown): boolean[] {
  const isForImport = ({ keys }: Target): boolean => keys.some((key) => ESM_CONDITIONS.includes(key));
  const forImport = new Set(code.filter(isForImport).map(({ file }) => file));
  const forOthers = new Set(code.filter((target) => !isForImport(target)).map(({ file }) => file));
  return code.map(({ file, keys }) => {
    if (!file.endsWith(".js") || (forImport.has(file) && forOthers.has(file)))
      return isModuleFile(file, type);
    if (forImport.has(file)) return true;
    return keys.includes("require") && forImport.size > 0 ? false : isModuleFile(file, type);
  });
}

function namedAsModule({ main, module, type }: Fields): boolean[] {
  const [mainFile, moduleFile] = [textOf(main), textOf(module)];
  const mainIsModule = isModuleFile(mainFile ?? "index.js", type);
  if (!moduleFile) return [mainIsModule];
  return mainFile === moduleFile ? [true] : [mainIsModule, true];
}

function holdsOnlyTypes(raw: Fields, exported: readonly Target[]): boolean {
  if (raw.main || raw.module || raw.bin) return false;
  if (textOf(raw.name)?.startsWith("@types/")) return true;
  const files = exported.map(({ file }) => file).filter((file) => !file.endsWith("package.json"));
  return files.length > 0
    ? files.every((file) => /\.d\.[cm]?ts$/.test(file))
    : raw.main === "" && Boolean(raw.types || raw.typings);
}

function formatOf(raw: Fields, code: readonly Target[], exported: readonly Target[]): ModuleFormat | null {
  if (code.length === 0 && holdsOnlyTypes(raw, exported)) return null;
  const modules = code.length > 0 ? exportedAsModule(code, raw.type) : namedAsModule(raw);
  return modules.every(Boolean) ? "esm" : modules.some(Boolean) ? "dual" : "commonjs";
}

export function readEntryPoints(raw: Fields): Pick<Manifest, "format" | "declaresTypes" | "entryFiles"> {
  const exported = targetsOf(raw.exports);
  const code = targetsOf(fieldsOf(raw.exports)["."] ?? raw.exports).filter(({ file }) => CODE.test(file));
  const declaresTypes =
    Boolean(raw.types || raw.typings || raw.typesVersions || TYPESCRIPT.test(textOf(raw.main) ?? "")) ||
    exported.some(({ file, keys }) => keys.includes("types") || TYPESCRIPT.test(file));
  const entryFiles = declaresTypes
    ? []
    : distinct(
        [raw.main, ...code.slice(0, MOST_ENTRY_FILES).map(({ file }) => file)].map((file) => textOf(file)),
      );
  return { format: formatOf(raw, code, exported), declaresTypes, entryFiles };
}
