// Real packages for the registry stand-in: every version in our own node_modules, with its tarball from npm's cache.
// Manifests and tarballs are real. Dates are made up, and each name has only the versions that are installed.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import semver from "semver";
import type { Fields } from "../builders/fixture.ts";
import { aPackage, type PackageBuilder } from "../builders/package.ts";

const ROOT = join(import.meta.dirname, "..", "..");
const CACHE = process.env.npm_config_cache ?? join(homedir(), ".npm");

export interface InstalledPackage {
  /** Its name in the registry, which an alias's folder does not have. */
  name: string;
  version: string;
  /** Absolute, with links resolved. Of a version that is installed twice, the first copy. */
  folder: string;
  /** The path of its tarball in npm's cache. */
  tarball: string;
}

const readJson = (path: string): Fields => JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));

function cachedTarball(integrity: string): string {
  const [algorithm, digest] = integrity.split(" ")[0].split("-");
  const hex = Buffer.from(digest, "base64").toString("hex");
  return join(CACHE, "_cacache", "content-v2", algorithm, hex.slice(0, 2), hex.slice(2, 4), hex.slice(4));
}

/** Each name and version once, nested copies included. One whose tarball has left npm's cache is left out. */
export function installedPackages(): InstalledPackage[] {
  const packages = new Map<string, InstalledPackage>();
  for (const [path, entry] of Object.entries<Fields>(readJson(join(ROOT, "package-lock.json")).packages)) {
    if (!entry.integrity) continue;
    const { name = path.split("node_modules/").at(-1), version } = entry;
    const [folder, tarball] = [join(ROOT, path), cachedTarball(entry.integrity)];
    if (packages.has(`${name}@${version}`) || !existsSync(folder) || !existsSync(tarball)) continue;
    packages.set(`${name}@${version}`, { name, version, folder: realpathSync(folder), tarball });
  }
  return [...packages.values()];
}

function pathsIn(folder: string, prefix = ""): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
    const path = prefix + entry.name;
    if (entry.isDirectory()) return path === "node_modules" ? [] : pathsIn(folder, `${path}/`);
    return entry.isFile() ? [path] : [];
  });
}

/** The installed copy as an analysis takes it, without the packages nested in it. */
export const installedFiles = ({ name, version, folder }: InstalledPackage) => ({
  name,
  version,
  files: new Map(pathsIn(folder).map((path) => [path, readFileSync(join(folder, path))])),
});

function sizesOf({ folder }: InstalledPackage): Fields {
  const sizes = pathsIn(folder).map((path) => statSync(join(folder, path)).size);
  return { fileCount: sizes.length, unpackedSize: sizes.reduce((sum, size) => sum + size, 0) };
}

function builderOf(name: string, copies: InstalledPackage[]): PackageBuilder {
  const builder = aPackage(name);
  for (const { version, folder, tarball } of copies.toSorted((a, b) =>
    semver.compare(a.version, b.version),
  )) {
    builder.version(version, readJson(join(folder, "package.json"))).tarball(() => readFileSync(tarball));
  }
  return builder.packument((packument) => {
    for (const copy of copies) Object.assign(packument.versions[copy.version].dist, sizesOf(copy));
    return packument;
  });
}

/** For `up.add(…)` or `startViewer({ packages })`. A tarball is read only when its package is first asked for. */
export function installedBuilders(packages = installedPackages()): PackageBuilder[] {
  const byName = new Map<string, InstalledPackage[]>();
  for (const each of packages) byName.set(each.name, [...(byName.get(each.name) ?? []), each]);
  return [...byName].map(([name, copies]) => builderOf(name, copies));
}
