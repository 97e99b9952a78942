// Real npm, on a loopback stand-in and with none of this machine's configuration.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Fields } from "../builders/fixture.ts";
import { isolatedEnv, scratchFolder } from "./settings.ts";

const QUIET = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier", "--loglevel=error"];

function installedIn(root: string, location: string): string[] {
  const modules = join(location, "node_modules");
  if (!statSync(join(root, modules), { throwIfNoEntry: false })) return [];
  const folders = (path: string): string[] =>
    readdirSync(join(root, path), { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
      .flatMap(({ name }) => (name.startsWith("@") ? folders(join(path, name)) : [join(path, name)]));
  return folders(modules).flatMap((path) => {
    const { name, version } = JSON.parse(readFileSync(join(root, path, "package.json"), "utf8"));
    return [`${path} ${name}@${version}`, ...installedIn(root, path)];
  });
}

/** Each folder that `npm install` fills, as `location name@version`, sorted. `lockOnly` reads them from its lock file. */
export async function installedByNpm(
  registry: string,
  manifest: Fields,
  { lockOnly = false } = {},
): Promise<string[]> {
  const folder = scratchFolder();
  const env = { PATH: process.env.PATH, ...isolatedEnv(folder, {}), npm_config_registry: registry };
  const platform = ["--os=linux", "--cpu=x64", "--libc=glibc"];
  try {
    writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
    const args = ["install", ...QUIET, ...platform, ...(lockOnly ? ["--package-lock-only"] : [])];
    await promisify(execFile)("npm", args, { cwd: folder, env });
    if (!lockOnly) return installedIn(folder, "").sort();
    const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
    return Object.entries<Fields>(packages)
      .filter(([location, { link }]) => location && !link)
      .map(
        ([location, { name, version }]) =>
          `${location} ${name ?? location.split("node_modules/").at(-1)}@${version}`,
      )
      .sort();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const foldersOf = (nodes: readonly { location: string; name: string; version: string }[]): string[] =>
  nodes
    .filter(({ location }) => location)
    .map(({ location, name, version }) => `${location} ${name}@${version}`)
    .sort();
