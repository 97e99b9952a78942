// Lists the files that differ between two versions, with their lines added and removed.
import type { FileChange, FileChanges, TarballFacts } from "../../model/review/file-change.ts";
import { cutShort, plainLine } from "../../model/text/text.ts";
import type { PackageFiles } from "../package-files.ts";
import { changedPairs, diffPair, type FilePair, notComparedNote } from "./file-pair.ts";
import { foldReason } from "./folding.ts";

const INSTALL_SCRIPTS = ["preinstall", "install", "postinstall"];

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

function manifestOf({ files }: PackageFiles): { scripts?: Record<string, unknown>; gypfile?: unknown } {
  try {
    return JSON.parse(new TextDecoder().decode(files.get("package.json"))) ?? {};
  } catch {
    return {};
  }
}

function factsOf(version: PackageFiles): TarballFacts {
  const { scripts, gypfile } = manifestOf(version);
  const installScripts = INSTALL_SCRIPTS.flatMap((name) => {
    const command = scripts?.[name];
    return typeof command === "string" && command.trim()
      ? `${name}: ${cutShort(plainLine(command), 2000)}`
      : [];
  });
  // npm builds any package that has this file, unless a script of its own stands in.
  if (version.files.has("binding.gyp") && gypfile !== false && !scripts?.install && !scripts?.preinstall)
    installScripts.push("install: node-gyp rebuild");
  return { bytes: [...version.files.values()].reduce((sum, { length }) => sum + length, 0), installScripts };
}

export function listFileChanges(from: PackageFiles, to: PackageFiles): FileChanges {
  const files = changedPairs(from, to).map(describe);
  const tooLarge = files.filter(({ omitted }) => omitted === "too large").map(({ path }) => path);
  return { files, from: factsOf(from), to: factsOf(to), unchecked: notComparedNote(tooLarge) };
}
