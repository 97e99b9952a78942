// The libraries that the program is built on. From source they are in node_modules; the build brings them along.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname, join } from "node:path";
import own from "../../package.json" with { type: "json" };

export interface Library {
  name: string;
  version: string;
  description?: string;
  license?: string;
}

/** Beside the built program. */
export const LIBRARY_FOLDER = "lib";
export const LIBRARY_LIST = "libraries.json";

const IS_BUILT = !import.meta.url.endsWith(".ts");
const BUILD_TOOL = /^(@types\/|tsx$)/;

/** Where the build puts a library's file, within `LIBRARY_FOLDER`. A module, named without an ending, is bundled. */
const builtPathOf = (specifier: string): string => (extname(specifier) ? specifier : `${specifier}.cjs`);

/** For what is read or required at run time, where the bundler cannot see it. scripts/bundling/files.ts lists these. */
export const libraryFile = (specifier: string): string =>
  IS_BUILT
    ? join(import.meta.dirname, LIBRARY_FOLDER, builtPathOf(specifier))
    : createRequire(import.meta.url).resolve(specifier);

/** Many packages do not export their package.json, so it is looked for where Node would look. */
function installedLibrary(installedAs: string): Library {
  const manifests = createRequire(import.meta.url)
    .resolve.paths(installedAs)
    ?.map((folder) => join(folder, installedAs, "package.json"));
  const manifest = manifests?.find(existsSync);
  if (!manifest) throw new Error(`${installedAs} is not installed. Run npm ci.`);
  const { name, version, description, license } = JSON.parse(readFileSync(manifest, "utf8"));
  return { name, version, description, license };
}

/** The direct ones, by name. */
export function listLibraries(): Library[] {
  if (IS_BUILT) return JSON.parse(readFileSync(libraryFile(LIBRARY_LIST), "utf8"));
  return Object.keys({ ...own.dependencies, ...own.devDependencies })
    .filter((name) => !BUILD_TOOL.test(name))
    .map(installedLibrary)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
