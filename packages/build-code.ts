// Bundles a library's JavaScript: for `import`, for `require` and for a script tag.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import type { Library } from "./library.ts";

/** Bundlers resolve a literal `import("node:fs")` even if it never runs, and fail when targeting browsers. */
function hideLazyBuiltins(code: string): string {
  return code.replace(
    /\bimport\(("node:[\w/]+")\)/g,
    "import(/* webpackIgnore: true */ /* @vite-ignore */ [$1].join())",
  );
}

/** esbuild renames a class that refers to itself. Its `keepNames` would mend that, but slows every closure. */
function restoreClassNames(code: string): string {
  return code.replace(
    /^var (\w+) = class _\1\b.*\{$/gm,
    '$&\n  static { Object.defineProperty(this, "name", { value: "$1" }); }',
  );
}

async function bundle(library: Library, entry: string, file: string, options: BuildOptions): Promise<void> {
  const { outputFiles } = await build({
    absWorkingDir: library.folder,
    entryPoints: [join(library.source, entry)],
    bundle: true,
    packages: "external",
    platform: "node",
    target: "es2022",
    ...options,
    write: false,
  });
  const code = outputFiles.map(({ text }) => text).join("");
  await writeFile(join(library.dist, file), restoreClassNames(hideLazyBuiltins(code)));
}

function bundleForRequire(library: Library): Promise<void> {
  if (!library.hasRequireEntry) return bundle(library, "index.ts", "index.cjs", { format: "cjs" });
  const footer = { js: "module.exports = module.exports.default;" };
  return bundle(library, "require.ts", "index.cjs", { format: "cjs", footer });
}

function bundleScript(library: Library, file: string): Promise<void> {
  const minify = file.endsWith(".min.js");
  return bundle(library, "script.ts", file, { format: "iife", platform: "browser", minify });
}

/** A subpath points into the main bundle, so that both give the very same value. */
async function writeSubpath({ dist }: Library, name: string): Promise<void> {
  await writeFile(join(dist, `${name}.js`), `export { ${name}, ${name} as default } from "./index.js";\n`);
  await writeFile(join(dist, `${name}.cjs`), `module.exports = require("./index.cjs").${name};\n`);
}

export async function buildCode(library: Library): Promise<void> {
  await Promise.all([
    bundle(library, "index.ts", "index.js", { format: "esm" }),
    bundleForRequire(library),
    ...library.scripts.map((file) => bundleScript(library, file)),
    ...library.subpaths.map((name) => writeSubpath(library, name)),
  ]);
}
