// Lists the files that differ between two versions, with their lines added and removed.

import { subpathsOf } from "../../formats/manifest/exports-map.ts";
import type { FileChange, FileChanges } from "../../model/review/file-change.ts";
import { parseManifestFile } from "../manifest-file.ts";
import type { PackageFiles } from "../package-files.ts";
import { changedPairs, diffPair, type FilePair, notComparedNote } from "./file-pair.ts";
import { foldReason } from "./folding.ts";

function describe(pair: FilePair): FileChange {
  const { path, status } = pair;
  const diff = diffPair(pair);
  if (typeof diff === "string") return { path, status, added: null, removed: null, omitted: diff };
  const fold = foldReason(path, status === "removed" ? diff.from : diff.to);
  return {
    path,
    status,
    added: diff.edits.reduce((sum, { to, toEnd }) => sum + toEnd - to, 0),
    removed: diff.edits.reduce((sum, { from, fromEnd }) => sum + fromEnd - from, 0),
    ...(fold && { fold }),
  };
}

const sizeOf = ({ files }: PackageFiles): number =>
  [...files.values()].reduce((sum, { length }) => sum + length, 0);

export function listFileChanges(from: PackageFiles, to: PackageFiles): FileChanges {
  const files = changedPairs(from, to).map(describe);
  const tooLarge = files.filter(({ omitted }) => omitted === "too large").map(({ path }) => path);
  const map = subpathsOf(parseManifestFile(to.files.get("package.json"))?.exports);
  const subpaths = map && Object.keys(map).filter((subpath) => map[subpath] !== null);
  return {
    files,
    subpaths,
    bytes: { from: sizeOf(from), to: sizeOf(to) },
    unchecked: notComparedNote(tooLarge),
  };
}
