// The subpaths by which a package can be imported.

import { subpathsOf } from "../../formats/manifest/exports-map.ts";
import { stringsIn } from "../manifest-file.ts";
import type { Mount } from "./virtual-disk.ts";

const CODE_FILE = /\.[cm]?[jt]sx?$/;
/** `"./lib/*": "./lib/*.js"` opens a build folder to deep imports. It does not make each file an entry point. */
const BUILD_FOLDER = /^\.\/(?:\*|(?:lib|dist|src|build|esm?|cjs|internals?|types)\/)/;

/** The `exports` map with each subpath's targets, under any condition. `null` without one. */
export function exportMapOf({ manifest: { exports } }: Mount): Map<string, string[]> | null {
  const subpaths = subpathsOf(exports);
  return subpaths && new Map(Object.entries(subpaths).map(([key, value]) => [key, stringsIn(value)]));
}

function starIn(pattern: string, text: string): string | null {
  const [prefix = "", suffix = ""] = pattern.split("*");
  const fits = text.length >= pattern.length && text.startsWith(prefix) && text.endsWith(suffix);
  return fits ? text.slice(prefix.length, text.length - suffix.length) : null;
}

/** As Node chooses: the exact key, or else the pattern with the longest prefix. */
function targetsFor(map: Map<string, string[]>, subpath: string): string[] {
  const exact = map.get(subpath);
  if (exact) return exact;
  const [key] = [...map.keys()]
    .filter((pattern) => pattern.includes("*") && starIn(pattern, subpath) !== null)
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  const star = (key && starIn(key, subpath)) ?? "";
  return (map.get(key ?? "") ?? []).map((target) => target.replaceAll("*", () => star));
}

/** Whether importing `subpath` finds a file. */
export function offers(mount: Mount, subpath: string, map = exportMapOf(mount)): boolean {
  const { files } = mount.package;
  const paths = map
    ? targetsFor(map, subpath)
    : ["", ".js", ".json", ".d.ts", "/index.js", "/package.json"].map((ending) => subpath + ending);
  return paths.some((path) => files.has(path.replace(/^\.\//, "")));
}

const opensFolder = (key: string, targets: readonly string[]): boolean =>
  key.endsWith("/") ||
  (key.includes("*") &&
    BUILD_FOLDER.test(key) &&
    (!key.startsWith("./*") || targets.some((target) => target.startsWith("./*"))));

function expand(mount: Mount, key: string, targets: readonly string[]): string[] {
  const code = targets.filter((target) => CODE_FILE.test(target) || target.endsWith("*"));
  return [...mount.package.files.keys()]
    .filter((file) => CODE_FILE.test(file))
    .flatMap((file) => code.flatMap((target) => starIn(target, `./${file}`) ?? []))
    .filter((star) => !/\.d(?:\.[cm]?ts)?$/.test(star))
    .sort()
    .map((star) => key.replace("*", () => star));
}

export interface EntryPoints {
  /** The main one first. */
  code: string[];
  /** Style sheets, JSON and the like. */
  assets: string[];
  /** Keys that allow deep imports; `./*` for a package with no `exports`. */
  folders: string[];
}

export function entryPointsOf(mount: Mount): EntryPoints {
  const map = exportMapOf(mount);
  if (!map) return { code: ["."], assets: [], folders: ["./*"] };
  const code = new Set<string>(map.get(".")?.length ? ["."] : []);
  const assets: string[] = [];
  const folders: string[] = [];
  for (const [key, targets] of map) {
    if (targets.length === 0) continue;
    if (opensFolder(key, targets)) folders.push(key);
    else if (key.includes("*")) {
      for (const subpath of expand(mount, key, targets)) if (offers(mount, subpath, map)) code.add(subpath);
    } else if (targets.some((target) => CODE_FILE.test(target))) code.add(key);
    else assets.push(key);
  }
  return { code: [...code], assets, folders };
}
