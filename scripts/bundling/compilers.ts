// Each TypeScript is one file of 9 MB already. It is copied, since bundling the two would be half of a build.
import { cpSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Plugin } from "esbuild";
import { LIBRARY_FOLDER } from "../../src/runtime/libraries.ts";

/** For the threads, which lie in `folder`. Adds the folder of each package that it copies from to `copied`. */
export const copyCompilers = (folder: string, copied: Set<string>): Plugin => ({
  name: "copy-compilers",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^typescript6?$/ }, ({ path, importer }) => ({
      path: dirname(createRequire(importer).resolve(`${path}/package.json`)),
      namespace: "compiler",
    }));
    onResolve({ filter: /^\./, namespace: "compiler" }, ({ path }) => ({ path, external: true }));
    onLoad({ filter: /^/, namespace: "compiler" }, ({ path }) => {
      const { version, main } = JSON.parse(readFileSync(join(path, "package.json"), "utf8"));
      const file = `${LIBRARY_FOLDER}/typescript/${version}.cjs`;
      cpSync(join(path, main), join(folder, file));
      copied.add(path);
      // An `import` would have Node scan the whole file for its exports.
      return { contents: `module.exports = require("./${file}");` };
    });
  },
});
