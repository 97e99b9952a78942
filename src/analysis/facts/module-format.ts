// The module format of what Node really loads, or what kind of package it is when there is nothing to load.
import { parse } from "es-module-lexer/js";
import { anyOf, subpathsOf, targetsOf } from "../../formats/manifest/exports-map.ts";
import { type Fields, textOf } from "../../model/loose.ts";
import type { Shape } from "../../model/package/file-facts.ts";
import type { ModuleFormat } from "../../model/package/package.ts";
import { expand, type Files, isOwnFile, normalize, textIn, typeAround } from "./package-folder.ts";

export interface FormatReading {
  shape: Shape;
  format: ModuleFormat | null;
  note?: string;
}

type FileKind = "esm" | "commonjs" | "binary" | "types" | "data";

const DECLARATIONS = /\.d\.(?:[\w-]+\.)?[cm]?ts$/;
const JAVASCRIPT = /\.[cm]?js$/;
const NEEDS_COMPILING = /\.(?:[cm]?ts|[jt]sx|vue|svelte|astro)$/;
const BINARY = /\.(?:node|wasm|exe|dll|dylib|so(?:\.\d+)*)$/;
const DATA = /\.(?:json|css|s[ac]ss|less|html?|svg|png|md|txt|ya?ml|[ot]tf|woff2?|map)$/;
const PAPERWORK = /^(?:package\.json$|\.|(?:readme|licen[cs]e|copying|notice|changelog|history|security)\b)/i;
// ELF, Mach-O (64-bit, 32-bit and universal).
const EXECUTABLE_STARTS = ["7f454c46", "cffaedfe", "cefaedfe", "cafebabe"];
const MOST_SUBPATHS = 50;
const LARGEST_READ = 1_000_000;
const FORMAT_NAMES = { esm: "ESM", commonjs: "CommonJS" };

function hasModuleSyntax(source: string): boolean {
  if (!/\b(?:import|export)\b/.test(source)) return false;
  try {
    if (source.length <= LARGEST_READ) return parse(source)[3];
  } catch {
    // Such as JSX, which the lexer does not know.
  }
  // A bundle has its imports first and its exports last.
  return /^import[\s{*"']|(?:^|[;}])export(?:\s*[{*]| default\b)|^export /m.test(
    `${source.slice(0, 20_000)}\n${source.slice(-200_000)}`,
  );
}

function isBinary(files: Files, path: string): boolean {
  if (/\.[^/]*$/.test(path)) return BINARY.test(path);
  if ((files.sizes.get(path) ?? 0) > LARGEST_READ) return true;
  return EXECUTABLE_STARTS.includes(Buffer.from(files.read(path)?.subarray(0, 4) ?? []).toString("hex"));
}

function kindOf(files: Files, path: string): FileKind {
  if (DECLARATIONS.test(path)) return "types";
  if (DATA.test(path)) return "data";
  if (isBinary(files, path)) return "binary";
  if (/\.[cm][jt]s$/.test(path)) return /\.m[jt]s$/.test(path) ? "esm" : "commonjs";
  const type = typeAround(files, path);
  if (type === "module" || type === "commonjs") return type === "module" ? "esm" : "commonjs";
  // With no `type`, Node goes by the syntax.
  return hasModuleSyntax(textIn(files, path)) ? "esm" : "commonjs";
}

const isCode = (kind: FileKind | undefined): kind is "esm" | "commonjs" =>
  kind === "esm" || kind === "commonjs";

function findFile(files: Files, named: unknown): string | undefined {
  if (typeof named !== "string" || named === "") return undefined;
  const path = normalize(named);
  const endings = ["", ".js", ".json", ".node", "/index.js", "/index.json", "/index.node"];
  return endings
    .map((ending) => normalize(`./${path}${ending}`))
    .find((candidate) => files.sizes.has(candidate));
}

/** The files that one entry leads to. */
interface Entry {
  imported?: string | undefined;
  required?: string | undefined;
  bundled?: string | undefined;
  /** A file that the manifest names for Node and the tarball lacks. */
  absent?: string | undefined;
}

function exportedEntry(files: Files, value: unknown): Entry {
  const [imported, required, bundled] = [
    anyOf("node", "import", "module-sync", "node-addons"),
    // Without `module-sync`, which would hide a CommonJS build that is there for every other `require`.
    anyOf("node", "require", "node-addons"),
    anyOf("browser", "module", "import"),
  ].map((holds) => targetsOf(value, holds)[0]);
  const fileOf = (target: string | undefined): string | undefined => {
    const matches = target === undefined ? [] : expand(files, target);
    return matches.find((path) => JAVASCRIPT.test(path)) ?? matches[0];
  };
  return {
    imported: fileOf(imported),
    required: fileOf(required),
    bundled: fileOf(bundled),
    absent: [imported, required].find((target) => target !== undefined && !fileOf(target)),
  };
}

function entriesOf(files: Files, raw: Fields): Entry[] {
  const subpaths = subpathsOf(raw.exports);
  if (!subpaths) {
    const main = findFile(files, raw.main) ?? findFile(files, "index");
    const absent = main ? undefined : (textOf(raw.main) ?? undefined);
    return [{ imported: main, required: main, bundled: findFile(files, raw.module), absent }];
  }
  const main = exportedEntry(files, subpaths["."]);
  if (Object.values(main).some(Boolean)) return [main];
  return Object.entries(subpaths)
    .filter(([subpath]) => !subpath.endsWith("package.json"))
    .slice(0, MOST_SUBPATHS)
    .map(([, value]) => exportedEntry(files, value));
}

function catchOf(files: Files, entries: readonly Entry[], format: ModuleFormat): string | undefined {
  const [{ imported, required, bundled, absent } = {}] = entries;
  if (entries.length > 1) return undefined;
  if (absent) return `It also names ${absent}, which is not in the tarball.`;
  const loaded = imported ?? required ?? "";
  if (NEEDS_COMPILING.test(loaded)) return `Its entry, ${loaded}, must be compiled: Node cannot load it.`;
  if (format !== "commonjs") return undefined;
  if (hasModuleSyntax(textIn(files, loaded)))
    return `Node takes ${loaded} for CommonJS, but it is written as ESM.`;
  const forBundlers = [bundled, imported].find((path) => path && hasModuleSyntax(textIn(files, path)));
  return forBundlers && `Bundlers get ESM (${forBundlers}); Node does not load it.`;
}

/** For a package with no entry that holds code. */
function shapeOf(files: Files, raw: Fields, kinds: ReadonlySet<FileKind>): FormatReading {
  const paths = [...files.sizes.keys()].filter((path) => isOwnFile(path) && !PAPERWORK.test(path));
  const code = paths.filter(
    (path) => (JAVASCRIPT.test(path) || NEEDS_COMPILING.test(path)) && !DECLARATIONS.test(path),
  );
  const plain = (shape: Shape): FormatReading => ({ shape, format: null });
  if (kinds.has("binary")) return plain("binary");
  if (code.length === 0 && paths.some((path) => isBinary(files, path))) return plain("binary");
  if (kinds.has("data")) return plain("data");
  if (raw.bin) return plain("command");
  if (code.length > 0)
    return {
      ...plain("unknown"),
      note: "It has no entry point, so its files can only be loaded by their paths.",
    };
  if (paths.some((path) => DECLARATIONS.test(path))) return plain("types");
  return plain(paths.length > 0 ? "data" : "empty");
}

export function readFormat(files: Files, raw: Fields): FormatReading {
  const entries = entriesOf(files, raw);
  const loaded = new Set(
    entries.flatMap(({ imported, required }) => [imported ?? [], required ?? []].flat()),
  );
  const kinds = new Set([...loaded].map((path) => kindOf(files, path)));
  if (kinds.has("esm") || kinds.has("commonjs")) {
    const format = !kinds.has("esm") ? "commonjs" : kinds.has("commonjs") ? "dual" : "esm";
    const note = catchOf(files, entries, format);
    return { shape: "code", format, ...(note && { note }) };
  }
  const [{ bundled, absent } = {}] = entries;
  const forBundlers = bundled === undefined ? undefined : kindOf(files, bundled);
  if (isCode(forBundlers))
    return {
      shape: "code",
      format: forBundlers,
      note: `Only bundlers get this ${FORMAT_NAMES[forBundlers]} entry; Node finds none.`,
    };
  const reading = shapeOf(files, raw, kinds);
  if (!absent) return reading;
  // `npm init` writes `"main": "index.js"` into packages of every shape.
  const isUsable =
    /^(?:\.\/)?index(?:\.js)?$/.test(absent) && reading.shape !== "unknown" && reading.shape !== "empty";
  if (isUsable || reading.shape === "command") return reading;
  return { shape: "unknown", format: null, note: `Its entry, ${absent}, is not in the tarball.` };
}
