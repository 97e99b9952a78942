// Brings along what the program takes from libraries at run time, where the bundler cannot see it.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build, type Metafile } from "esbuild";
import {
  PLATFORM_FOLDER,
  PLATFORM_PACKAGES,
  platformPackage,
} from "../../src/analysis/exports/platform-types.ts";
import { GRAMMAR_NAMES } from "../../src/readme/languages.ts";
import { LIBRARY_FOLDER, LIBRARY_LIST, libraryFile, listLibraries } from "../../src/runtime/libraries.ts";
import { COMMON_JS, packageOf } from "./options.ts";

const DATA = [
  "@resvg/resvg-wasm/index_bg.wasm",
  "dejavu-fonts-ttf/ttf/DejaVuSans.ttf",
  "dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf",
];

const MODULES = ["string-width", ...GRAMMAR_NAMES.map((name) => `highlight.js/lib/languages/${name}`)];

/** The folders of the packages that files are copied from. */
export const COPIED_FROM = [...PLATFORM_PACKAGES, ...DATA.map(packageOf)].map(
  (name) => `node_modules/${name}`,
);

function write(path: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

export async function bringLibraryFiles(folder: string): Promise<Metafile> {
  const outdir = join(folder, LIBRARY_FOLDER);
  const entryPoints = MODULES.map((specifier) => ({ in: libraryFile(specifier), out: specifier }));
  const bundled = build({ ...COMMON_JS, entryPoints, outdir, outExtension: { ".js": ".cjs" } });
  for (const specifier of DATA) cpSync(libraryFile(specifier), join(outdir, specifier));
  write(join(outdir, LIBRARY_LIST), JSON.stringify(listLibraries()));
  for (const name of PLATFORM_PACKAGES)
    for (const [path, bytes] of platformPackage(name).files)
      write(join(folder, PLATFORM_FOLDER, name, path), bytes);
  return (await bundled).metafile;
}
