// Bundles the main thread. Every command compiles main.cjs, so that holds only our code and the libraries that short
// commands use. Any other library gets a file of its own, which is read when its first importer runs.
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { build, type Metafile, type Plugin } from "esbuild";
import { LIBRARY_FOLDER } from "../../src/runtime/libraries.ts";
import { COMMON_JS, NATIVE, packageOf, ROOT } from "./options.ts";

/** A library that shares state with one of these, as a renderer does with Preact, belongs here too. */
const INLINED = [
  "@npmcli/config",
  "async-mutex",
  "commander",
  "d3-array",
  "dataloader",
  "entities",
  "env-paths",
  "hosted-git-info",
  "kysely",
  "lru-cache",
  "p-map",
  "preact",
  "preact-render-to-string",
  "semver",
  "spdx-expression-parse",
  "typebox",
];

/** For each library with a file of its own, the specifiers by which we import it. */
type Imports = Map<string, Set<string>>;

const fileOf = (name: string): string => `${LIBRARY_FOLDER}/${name}.cjs`;

const staysInMain = (name: string): boolean =>
  INLINED.includes(name) || NATIVE.includes(name) || name.startsWith("@pkgstats/");

/** Replaces each import of such a library with a module that takes it from the library's file, and notes it. */
const separateLibraries = (imports: Imports): Plugin => ({
  name: "separate-libraries",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^/, namespace: "library" }, ({ path }) => ({ path, namespace: "loader" }));
    onResolve({ filter: /^/, namespace: "loader" }, ({ path }) => ({ path, external: true }));
    onResolve({ filter: /^[^./]/, namespace: "file" }, ({ path, importer, kind }) => {
      const name = packageOf(path);
      const isOurs = kind !== "entry-point" && !/[\\/]node_modules[\\/]/.test(importer.replace(ROOT, ""));
      if (!isOurs || isBuiltin(path) || staysInMain(name)) return null;
      imports.set(name, (imports.get(name) ?? new Set<string>()).add(path));
      return { path, namespace: "library" };
    });
    // This step gives the default export of an ES module and of a CommonJS one alike.
    onLoad({ filter: /^/, namespace: "library" }, ({ path }) => ({
      contents: `export * from "${path}"; export { default } from "${path}";`,
    }));
    onLoad({ filter: /^/, namespace: "loader" }, ({ path }) => ({
      contents: `module.exports = require("./${fileOf(packageOf(path))}")["${path}"]();`,
    }));
  },
});

/** The entries are required, so that each runs only when asked for, but are found as our `import` would find them. */
const resolveAsImports: Plugin = {
  name: "resolve-as-imports",
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^[^./]/ }, ({ path, importer }) =>
      importer === "<stdin>" ? resolve(path, { kind: "import-statement", resolveDir: ROOT }) : null,
    );
  },
};

/** One file for all of a library's entries, so that they share their modules. */
function bundleLibrary(
  folder: string,
  name: string,
  specifiers: Set<string>,
): Promise<{ metafile: Metafile }> {
  const entries = [...specifiers].sort().map((path) => `exports["${path}"] = () => require("${path}");`);
  const stdin = { contents: entries.join("\n"), resolveDir: ROOT };
  return build({ ...COMMON_JS, stdin, plugins: [resolveAsImports], outfile: join(folder, fileOf(name)) });
}

export async function bundleProgram(folder: string): Promise<Metafile[]> {
  const imports: Imports = new Map();
  // One CommonJS file, which is what V8's code cache takes.
  const main = await build({
    ...COMMON_JS,
    banner: { js: `"use strict";${COMMON_JS.banner.js}` },
    entryPoints: ["src/cli/main.ts"],
    outfile: join(folder, "main.cjs"),
    plugins: [separateLibraries(imports)],
  });
  const libraries = await Promise.all(
    [...imports].map(([name, paths]) => bundleLibrary(folder, name, paths)),
  );
  return [main, ...libraries].map(({ metafile }) => metafile);
}
