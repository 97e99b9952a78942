import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const librarySource = (name: string): string =>
  fileURLToPath(new URL(`packages/${name}/src/index.ts`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      "@pkgstats/fastify-xsurf": librarySource("fastify-xsurf"),
      "@pkgstats/phoenix-ujs": librarySource("phoenix-ujs"),
    },
  },
  test: {
    include: ["{src,test,packages}/**/*.test.{ts,tsx}"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
