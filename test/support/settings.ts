// Settings for a test: a throwaway store, and none of this machine's npm configuration.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const scratchFolder = (): string => mkdtempSync(join(tmpdir(), "pkgstats-"));

/** The variables for a viewer whose files lie in `folder`. Its npm configuration is `folder`/user.npmrc. */
export const isolatedEnv = (folder: string, env: Record<string, string>): Record<string, string> => ({
  HOME: folder,
  npm_config_userconfig: join(folder, "user.npmrc"),
  npm_config_globalconfig: join(folder, "global.npmrc"),
  PKGSTATS_DATABASE: join(folder, "store.db"),
  PKGSTATS_PORT: "0",
  PKGSTATS_PUBLIC_STATS: "off",
  PKGSTATS_UPSTREAM_RPS: "100000",
  // Each analysis starts a worker with a compiler in it. The tests that are about them switch them on.
  PKGSTATS_ACCOUNT_ANALYSES: "0",
  ...env,
});
