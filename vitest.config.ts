import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";
import { postgresPath } from "./test/support/postgres.ts";
import { postgresSuites } from "./test/support/postgres-suites.ts";

/** Proves that the second project is on PostgreSQL, or reports why it was skipped. */
const POSTGRES_CHECK = "test/support/postgres-project.test.ts";

/** Each test of the whole app has its own store and servers, so files can share a process and load the app once. */
const SHARING = { isolate: false, restoreMocks: true, unstubEnvs: true };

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
    setupFiles: ["test/support/setup.ts"],
    // Tests spend much of their time waiting on servers, so two cores are worth two workers.
    maxWorkers: Math.max(availableParallelism() - 1, 2),
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: "unit", include: ["{src,packages}/**/*.test.{ts,tsx}"] } },
      {
        extends: true,
        test: {
          ...SHARING,
          name: "main",
          include: ["test/**/*.test.{ts,tsx}"],
          exclude: [...defaultExclude, POSTGRES_CHECK],
        },
      },
      {
        extends: true,
        test: {
          ...SHARING,
          name: "postgres",
          include: [POSTGRES_CHECK, ...(postgresPath ? postgresSuites() : [])],
          globalSetup: ["test/support/postgres-setup.ts"],
        },
      },
    ],
  },
});
