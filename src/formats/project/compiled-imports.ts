// Which of a TypeScript file's imports its compiler turns into `require`.
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { getTsconfig } from "get-tsconfig";
import { tryParseObject } from "../text/json.ts";

/** `static` leaves `import()` as it is. `unknown` is a tsconfig.json that extends one which is not installed. */
export type CompiledImports = "all" | "static" | "none" | "unknown";

function isInModulePackage(folder: string): boolean {
  const manifest = resolve(folder, "package.json");
  if (existsSync(manifest)) return tryParseObject(readFileSync(manifest, "utf8"))?.type === "module";
  return dirname(folder) !== folder && isInModulePackage(dirname(folder));
}

/** Goes by the nearest tsconfig.json. One that emits nothing leaves the choice to a bundler. */
export function compiledImportsIn(root: string): (file: string) => CompiledImports {
  const cache = new Map();
  return (file) => {
    if (!/(?<!\.d)\.tsx?$/.test(file)) return "none";
    const folder = dirname(resolve(root, file));
    try {
      const { module = "", noEmit } =
        getTsconfig(folder, "tsconfig.json", cache)?.config.compilerOptions ?? {};
      if (noEmit) return "none";
      if (/^commonjs$/i.test(module)) return "all";
      return /^node/i.test(module) && !isInModulePackage(folder) ? "static" : "none";
    } catch {
      return "unknown";
    }
  };
}
