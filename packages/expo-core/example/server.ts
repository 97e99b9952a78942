// Bundles the example in memory and serves it on a free loopback port.
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

export async function serveExample(): Promise<{ url: string; stop(): Promise<void> }> {
  const folder = fileURLToPath(new URL(".", import.meta.url));
  const bundler = await context({
    absWorkingDir: folder,
    entryPoints: ["page.ts", "app.ts"],
    bundle: true,
    format: "esm",
    outdir: folder,
    write: false,
  });
  const { port } = await bundler.serve({ host: "127.0.0.1", port: 0, servedir: folder });
  return { url: `http://127.0.0.1:${port}/`, stop: () => bundler.dispose() };
}
