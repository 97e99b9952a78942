// Builds the named libraries, or all of them: `npx tsx packages/build.ts [name…]`.
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildCode } from "./build-code.ts";
import { buildTypes } from "./build-types.ts";
import { type Library, PACKAGES, selectLibraries } from "./library.ts";

async function buildLibrary(library: Library): Promise<void> {
  rmSync(library.dist, { recursive: true, force: true });
  mkdirSync(library.dist);
  await buildCode(library);
  buildTypes(library);
  copyFileSync(join(PACKAGES, "../LICENSE"), join(library.folder, "LICENSE"));
}

try {
  for (const library of selectLibraries(process.argv.slice(2))) {
    await buildLibrary(library);
    // Standard output is left to `npm pack --json`, which runs this as `prepack`.
    console.error(`Built ${library.name}.`);
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
