// Writes a library's declarations, once for `import` (.d.ts) and once for `require` (.d.cts).
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Library, PACKAGES } from "./library.ts";
import { publicTypes } from "./public-types.ts";

export const TSC = join(PACKAGES, "../node_modules/typescript/bin/tsc");

function emitDeclarations(library: Library, outDir: string): void {
  const project = join(library.dist, "tsconfig.json");
  const entries = library.hasRequireEntry ? ["index.ts", "require.ts"] : ["index.ts"];
  const config = {
    extends: join(PACKAGES, "tsconfig.build.json"),
    compilerOptions: { rootDir: library.source, outDir },
    files: entries.map((entry) => join(library.source, entry)),
  };
  writeFileSync(project, JSON.stringify(config));
  const { status, stdout, stderr } = spawnSync(process.execPath, [TSC, "-p", project], { encoding: "utf8" });
  rmSync(project);
  if (status !== 0) throw new Error(`${library.name} does not type-check:\n${stdout}${stderr}`);
}

function withExtension(declarations: string, extension: string): string {
  return declarations.replace(/(["'])(\.\.?\/[^"'\n]+)\.ts\1/g, `$1$2${extension}$1`);
}

function writeBothFormats(folder: string): void {
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!file.endsWith(".d.ts")) continue;
    const path = join(folder, file);
    const declarations = readFileSync(path, "utf8");
    writeFileSync(path, withExtension(declarations, ".js"));
    writeFileSync(path.replace(/ts$/, "cts"), withExtension(declarations, ".cjs"));
  }
}

function reexportIndex(typesFolder: string, extension: string): string {
  const declarations = readFileSync(join(typesFolder, "index.d.ts"), "utf8");
  const hasDefault = /^export (default |\{[^}]*\bdefault\s*[,}])/m.test(declarations);
  const from = `from "./types/index${extension}";\n`;
  return `export * ${from}${hasDefault ? `export { default } ${from}` : ""}`;
}

/** `export =` allows no other export, so the public types go in a namespace merged with the value. */
function assignExport(typesFolder: string): string {
  const aliases = publicTypes(join(typesFolder, "index.d.ts")).map(
    ({ name, parameters, typeArguments }) => `  type ${name}${parameters} = api.${name}${typeArguments};\n`,
  );
  return `import type * as api from "./types/index.cjs";
import type * as entry from "./types/require.cjs";
declare const library: typeof entry.default;
type library = typeof library extends abstract new (...args: never) => infer Instance ? Instance : never;
declare namespace library {
${aliases.join("")}}
export = library;
`;
}

export function buildTypes(library: Library): void {
  const folder = join(library.dist, "types");
  const write = (file: string, text: string): void => writeFileSync(join(library.dist, file), text);
  emitDeclarations(library, folder);
  write("index.d.ts", reexportIndex(folder, ".js"));
  write("index.d.cts", library.hasRequireEntry ? assignExport(folder) : reexportIndex(folder, ".cjs"));
  for (const name of library.subpaths) {
    write(`${name}.d.ts`, `export { ${name}, ${name} as default } from "./index.js";\n`);
    write(`${name}.d.cts`, `import { ${name} } from "./types/index.cjs";\nexport = ${name};\n`);
  }
  writeBothFormats(folder);
}
