// Bundles the viewer: the program with its threads, and the browser's assets.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, buildSync } from "esbuild";
import type { AssetName } from "../src/web/assets.ts";
import { copyCompilers } from "./bundling/compilers.ts";
import { bringLibraryFiles, COPIED_FROM } from "./bundling/files.ts";
import { NOTICES, noticesOf } from "./bundling/notices.ts";
import { NODE, ROOT } from "./bundling/options.ts";
import { bundleProgram } from "./bundling/program.ts";

export { ROOT };

/** The folders of our own code that go into the build. */
export const SOURCES = ["src", "packages/fastify-xsurf/src", "packages/phoenix-ujs/src"];

const BROWSER: BuildOptions = {
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome123", "firefox120", "safari17.5"],
  write: false,
};

export function buildAsset(name: AssetName): Buffer {
  if (name === "icon.svg") return readFileSync(join(ROOT, "src/web/client/icon.svg"));
  const entry = name === "site.js" ? "src/web/client/site.ts" : "src/web/styles/site.css";
  const [output] = buildSync({ ...BROWSER, absWorkingDir: ROOT, entryPoints: [entry] }).outputFiles ?? [];
  return Buffer.from(output?.contents ?? []);
}

const THREADS = {
  ...NODE,
  format: "esm",
  splitting: true,
  entryNames: "[name]",
  // Bundled CommonJS code requires Node's own modules.
  banner: {
    js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);',
  },
} satisfies BuildOptions;

/** `folder` must lie below a node_modules that holds the native libraries. */
export async function bundleViewer(folder: string): Promise<void> {
  const workers = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith("-worker.ts"))
    .map((file) => join("src", file));
  rmSync(folder, { recursive: true, force: true });
  const copied = new Set(COPIED_FROM);
  const plugins = [copyCompilers(folder, copied)];
  const builds = await Promise.all([
    build({ ...THREADS, entryPoints: workers, plugins, outdir: folder }).then(({ metafile }) => metafile),
    build({ ...NODE, format: "esm", entryPoints: ["src/cli/pkgstats.ts"], outdir: folder }).then(
      ({ metafile }) => metafile,
    ),
    bundleProgram(folder),
    bringLibraryFiles(folder),
  ]);
  writeFileSync(join(folder, NOTICES), noticesOf(builds.flat(), copied));
  chmodSync(join(folder, "pkgstats.js"), 0o755);
  mkdirSync(join(folder, "assets"));
  for (const name of ["site.js", "site.css", "icon.svg"] as const)
    writeFileSync(join(folder, "assets", name), buildAsset(name));
}
