// Reads one package.json or lock file on its own: pasted, uploaded, or taken from git.
import type { Project } from "../../model/project/project.ts";
import { assemble } from "./assemble.ts";
import { inFile, MAX_PROJECT_BYTES, openJson, type ProjectFile, projectText } from "./file.ts";
import { bunReader } from "./lockfiles/bun.ts";
import type { Lock } from "./lockfiles/lock.ts";
import { isNpmLock, readNpmLock } from "./lockfiles/npm.ts";
import { pnpmReader } from "./lockfiles/pnpm.ts";
import { yarnBerryReader } from "./lockfiles/yarn-berry.ts";
import { yarnClassicReader } from "./lockfiles/yarn-classic.ts";
import { readManifest, refuseOtherJson } from "./manifest.ts";

export { MAX_PROJECT_BYTES };

/** The formats that are not plain JSON. */
const READERS = [yarnBerryReader, pnpmReader, yarnClassicReader, bunReader];

const WORKSPACES_UNREAD =
  "This package.json names workspaces, whose own dependencies are not in it. Give the lock file to include them.";

/** The content tells which kind of file it is. JSON that is no lock file is given back as it is. */
export function openProjectText(text: string): { lock: Lock } | { lock: null; file: ProjectFile } {
  const reader = READERS.find((each) => each.recognises(text));
  if (reader) return { lock: reader.read(text) };
  const file = openJson(text);
  return isNpmLock(file) ? { lock: readNpmLock(file) } : { lock: null, file };
}

/** `fileName` only labels errors. */
export function parseProject(bytes: Uint8Array, fileName?: string): Project {
  return inFile(fileName, () => {
    const opened = openProjectText(projectText(bytes));
    if (opened.lock) return assemble({ lock: opened.lock, root: null });
    refuseOtherJson(opened.file);
    const manifest = readManifest(opened.file);
    const project = assemble({
      lock: null,
      root: { json: opened.file.json, members: [{ folder: "", manifest }] },
    });
    if (manifest.workspaces.length === 0) return project;
    const gap = { name: "workspaces", reason: "lock-file", text: WORKSPACES_UNREAD } as const;
    return { ...project, hasWorkspaces: true, gaps: [...project.gaps, gap], notes: [WORKSPACES_UNREAD] };
  });
}
