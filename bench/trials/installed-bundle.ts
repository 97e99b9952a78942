// The reference for bundle sizes: plain esbuild on a copy that npm installed, with esbuild's own resolver.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** Gzipped bytes, or `null` if it does not bundle. */
export async function bundleInstalled(folder: string): Promise<number | null> {
  const at = folder.lastIndexOf(`${sep}node_modules${sep}`);
  const { peerDependencies = {} } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const isPeer = (path: string) =>
    Object.keys(peerDependencies).some((peer) => `${path}/`.startsWith(`${peer}/`));
  try {
    const { outputFiles } = await build({
      absWorkingDir: folder.slice(0, at),
      entryPoints: { out: folder.slice(at + "/node_modules/".length) },
      outdir: "out",
      bundle: true,
      minify: true,
      format: "esm",
      platform: "browser",
      define: { "process.env.NODE_ENV": '"production"' },
      write: false,
      logLevel: "silent",
      plugins: [
        {
          name: "outside",
          setup: (bundler) =>
            bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
              kind !== "entry-point" && (isBuiltin(path) || path.startsWith("node:") || isPeer(path))
                ? { external: true }
                : null,
            ),
        },
      ],
    });
    return outputFiles.reduce((sum, { contents }) => sum + gzipSync(contents, { level: 9 }).length, 0);
  } catch {
    return null;
  }
}
