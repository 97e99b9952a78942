// Bundles the viewer: the program with its threads, and the browser's assets.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type BuildOptions, build, buildSync } from "esbuild";
import own from "../package.json" with { type: "json" };
import {
  PLATFORM_FOLDER,
  PLATFORM_PACKAGES,
  platformPackage,
} from "../src/analysis/exports/platform-types.ts";
import type { AssetName } from "../src/web/assets.ts";

export const ROOT = join(import.meta.dirname, "..");

/**
 * Dependencies that are loaded from node_modules when needed: they have binaries or data files, or only a rare
 * command uses them. The rest are bundled, since opening their thousands of files would be most of a start.
 */
const LEFT_OUT = [
  "@atproto/api",
  "@npmcli/agent",
  "@photostructure/sqlite",
  "@resvg/resvg-wasm",
  "badge-maker",
  "dejavu-fonts-ttf",
  "esbuild",
  "fastify",
  "feed",
  "glob",
  "jsonc-parser",
  "masto",
  "npm-registry-fetch",
  "oxc-parser",
  "pg",
  "pg-boss",
  "pino",
  "pino-pretty",
  "prom-client",
  "twitter-api-v2",
  "twitter-text",
  ...Object.keys(own.dependencies).filter((name) => name.startsWith("@fastify/")),
];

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

const NODE: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20.20",
  external: LEFT_OUT,
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "eof",
  logLevel: "warning",
};

/** One CommonJS file, which is what V8's code cache takes. Each `import()` still puts off running its module. */
const PROGRAM: BuildOptions = {
  ...NODE,
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__fileUrl", "import.meta.dirname": "__dirname" },
  banner: { js: '"use strict";const __fileUrl=require("node:url").pathToFileURL(__filename).href;' },
};

const THREADS: BuildOptions = {
  ...NODE,
  format: "esm",
  splitting: true,
  entryNames: "[name]",
  // TypeScript asks where it lies as it loads.
  define: { __filename: "import.meta.filename", __dirname: "import.meta.dirname" },
  // Bundled CommonJS code requires Node's own modules.
  banner: {
    js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);',
  },
};

function copyPlatformTypes(folder: string): void {
  for (const name of PLATFORM_PACKAGES)
    for (const [path, bytes] of platformPackage(name).files) {
      const target = join(folder, PLATFORM_FOLDER, name, path);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, bytes);
    }
}

/** `folder` must lie below a node_modules that holds the dependencies. */
export async function bundleViewer(folder: string): Promise<void> {
  const workers = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith("-worker.ts"))
    .map((file) => join("src", file));
  rmSync(folder, { recursive: true, force: true });
  await Promise.all([
    build({ ...NODE, format: "esm", entryPoints: ["src/cli/pkgstats.ts"], outdir: folder }),
    build({ ...PROGRAM, entryPoints: ["src/cli/main.ts"], outfile: join(folder, "main.cjs") }),
    build({ ...THREADS, entryPoints: workers, outdir: folder }),
  ]);
  copyPlatformTypes(folder);
  chmodSync(join(folder, "pkgstats.js"), 0o755);
  mkdirSync(join(folder, "assets"));
  for (const name of ["site.js", "site.css", "icon.svg"] as const)
    writeFileSync(join(folder, "assets", name), buildAsset(name));
}
