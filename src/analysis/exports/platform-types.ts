// The declarations that come with this program: TypeScript's lib files and Node's types.
// They are the only files that are read from the disk, and only by a name from their own folder's listing.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { PackageFiles } from "../package-files.ts";

export const PLATFORM_ROOT = "/platform/node_modules";
export const PLATFORM_PACKAGES = ["typescript6", "@types/node", "undici-types"] as const;
type PlatformPackage = (typeof PLATFORM_PACKAGES)[number];

/** The build copies them into this folder, beside the workers. */
export const PLATFORM_FOLDER = "platform-types";

export const isPlatformFile = (path: string): boolean => path.startsWith(PLATFORM_ROOT);

const loaded = new Map<string, PackageFiles>();

export function platformPackage(name: PlatformPackage): PackageFiles {
  const known = loaded.get(name);
  if (known) return known;
  const folder = import.meta.url.endsWith(".ts")
    ? dirname(createRequire(import.meta.url).resolve(`${name}/package.json`))
    : fileURLToPath(new URL(`${PLATFORM_FOLDER}/${name}`, import.meta.url));
  const wanted = name === "typescript6" ? /^lib\/lib\.(?!webworker).*d\.ts$|^LICENSE/ : /\.d\.ts$|^LICENSE/;
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => wanted.test(path));
  const files = new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
  const read = { name, version: "", files };
  loaded.set(name, read);
  return read;
}
