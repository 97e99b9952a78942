// What the builds for Node share.
import { join } from "node:path";
import type { BuildOptions } from "esbuild";
import own from "../../package.json" with { type: "json" };

export const ROOT = join(import.meta.dirname, "../..");

/** Native libraries cannot be bundled. They are the only `dependencies`, and npm installs them with the command. */
export const NATIVE = Object.keys(own.dependencies);

export const NODE = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20.20",
  // pg loads pg-native only when asked to.
  external: [...NATIVE, "pg-native"],
  // Its main file hides its imports from bundlers.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: "eof",
  logLevel: "warning",
  metafile: true,
} satisfies BuildOptions;

/** Each `import()` still puts off running its module. */
export const COMMON_JS = {
  ...NODE,
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__fileUrl", "import.meta.dirname": "__dirname" },
  banner: { js: 'const __fileUrl=require("node:url").pathToFileURL(__filename).href;' },
} satisfies BuildOptions;

/** `@scope/name` of `@scope/name/lib/file.js`. */
export const packageOf = (specifier: string): string =>
  specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
