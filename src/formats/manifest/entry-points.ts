// What a manifest claims about its module format and its types. Only the files can confirm it.
import { type Fields, textOf } from "../../model/loose.ts";
import type { Manifest, ModuleFormat } from "../../model/package/package.ts";
import { anyOf, subpathsOf, targetsOf } from "./exports-map.ts";

const CODE = /\.[cm]?js$/;
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;

const isModuleFile = (file: string, type: unknown): boolean =>
  /\.[cm]js$/.test(file) ? file.endsWith(".mjs") : type === "module";

function exportedFormat(entry: unknown, type: unknown): ModuleFormat | null {
  const codeFor = (condition: string): string | undefined =>
    targetsOf(entry, anyOf("node", condition)).find((file) => CODE.test(file));
  const [imported, required] = [codeFor("import"), codeFor("require")];
  const only = imported ?? required;
  if (!only) return null;
  if (!imported || !required || imported === required)
    return isModuleFile(only, required ? type : "module") ? "esm" : "commonjs";
  // Two builds: a package.json beside each, or its syntax, usually overrides `type`.
  return imported.endsWith(".cjs") ? "commonjs" : required.endsWith(".mjs") ? "esm" : "dual";
}

function holdsOnlyTypes(raw: Fields, exported: readonly string[]): boolean {
  if (raw.main || raw.module || raw.bin) return false;
  if (textOf(raw.name)?.startsWith("@types/")) return true;
  const files = exported.filter((file) => !file.endsWith("package.json"));
  return files.length > 0
    ? files.every((file) => /\.d\.[cm]?ts$/.test(file))
    : raw.main === "" && Boolean(raw.types || raw.typings);
}

export function readEntryPoints(raw: Fields): Pick<Manifest, "format" | "declaresTypes"> {
  const subpaths = subpathsOf(raw.exports) ?? {};
  const entries = "." in subpaths ? [subpaths["."]] : Object.values(subpaths);
  const exported = entries.flatMap((entry) => targetsOf(entry, () => true));
  const main = textOf(raw.main) ?? "index.js";
  const byMain = holdsOnlyTypes(raw, exported) ? null : isModuleFile(main, raw.type) ? "esm" : "commonjs";
  return {
    format:
      entries.reduce<ModuleFormat | null>(
        (format, entry) => format ?? exportedFormat(entry, raw.type),
        null,
      ) ?? byMain,
    declaresTypes:
      Boolean(raw.types || raw.typings || raw.typesVersions) ||
      [main, ...exported].some((file) => TYPESCRIPT.test(file)),
  };
}
