#!/usr/bin/env node
// Starts the program, which the build puts beside this file as main.cjs.
import { join } from "node:path";
import envPaths from "env-paths";
import type { main } from "./main.ts";
import { loadCompiled } from "./program/code-cache.ts";

const argv = process.argv.slice(2);

/** The commands that someone waits for. Each uses other functions, and so has a cache of its own. */
const QUICK = /^(?:pkg(?=:)|@|(?:search|compare|project)$)/;

function cachePath(): string | null {
  const command = QUICK.exec(argv[0] ?? "")?.[0];
  if (!command || process.env.NODE_DISABLE_COMPILE_CACHE) return null;
  return join(envPaths("pkgstats", { suffix: "" }).cache, `${command.replace("@", "account")}.code`);
}

const program = loadCompiled(join(import.meta.dirname, "main.cjs"), cachePath());
const status = await (program.exports as { main: typeof main }).main(argv);
if (status === 0) program.saveCache();
// Idle connections are not waited for.
process.exit(status);
