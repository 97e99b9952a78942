// A package's files, read as Node reads a folder.
import { posix } from "node:path";
import type { Fields } from "../../model/loose.ts";
import { parseManifestFile } from "../manifest-file.ts";

export interface Files {
  /** Every file, by its path from the package's root. */
  sizes: ReadonlyMap<string, number>;
  read(path: string): Uint8Array | undefined;
}

const decoder = new TextDecoder();

export const textIn = (files: Files, path: string): string => decoder.decode(files.read(path));

/** `null` when the file is absent or is no JSON object. */
export const jsonIn = (files: Files, path: string): Fields | null => parseManifestFile(files.read(path));

/** A path from a manifest, as the tarball spells it. The root is the empty path. */
export const normalize = (path: string): string => posix.normalize(path).replace(/^\.$|^\.?\/|\/$/g, "");

export const isOwnFile = (path: string): boolean => !/(?:^|\/)node_modules\//.test(path);

/** The `type` of the nearest package.json. */
export function typeAround(files: Files, path: string): unknown {
  for (let folder = posix.dirname(path); ; folder = posix.dirname(folder)) {
    const manifest = posix.join(folder, "package.json");
    if (files.sizes.has(manifest) || folder === ".") return jsonIn(files, manifest)?.type;
  }
}

/** The files that a target of `exports` stands for: itself, or those that fit its `*`. */
export function expand(files: Files, target: string): string[] {
  const [before = "", after] = normalize(target).split("*");
  if (after === undefined) return files.sizes.has(before) ? [before] : [];
  return [...files.sizes.keys()].filter(
    (path) => path.startsWith(before) && path.endsWith(after) && isOwnFile(path),
  );
}
