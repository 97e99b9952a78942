// Finds the libraries and reads what their package.json files ask of the build.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PACKAGES = fileURLToPath(new URL(".", import.meta.url));

/** The optional `libraryBuild` key of a library's package.json. */
interface BuildSettings {
  /** More file names in dist for the script-tag build. Those ending in `.min.js` are minified. */
  scripts?: string[];
  /** Named exports that also load alone, as dist/<Name>.js and dist/<Name>.cjs. */
  subpaths?: string[];
}

export interface Library extends Required<BuildSettings> {
  name: string;
  folder: string;
  source: string;
  dist: string;
  /** Whether `require` gives the default export of src/require.ts rather than the exports of src/index.ts. */
  hasRequireEntry: boolean;
}

function readLibrary(name: string): Library {
  const folder = join(PACKAGES, name);
  const source = join(folder, "src");
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const { scripts = [], subpaths = [] }: BuildSettings = manifest.libraryBuild ?? {};
  return {
    name,
    folder,
    source,
    dist: join(folder, "dist"),
    hasRequireEntry: existsSync(join(source, "require.ts")),
    scripts: existsSync(join(source, "script.ts")) ? [`${name}.min.js`, ...scripts] : [],
    subpaths,
  };
}

/** The named libraries, or all of them when no name is given. */
export function selectLibraries(names: string[]): Library[] {
  const known = readdirSync(PACKAGES).filter((name) => existsSync(join(PACKAGES, name, "package.json")));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Error(`There is no library "${unknown}". Choose from ${known.join(", ")}.`);
  }
  return (names.length > 0 ? names : known).map(readLibrary);
}
