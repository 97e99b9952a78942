// Reads one package.json or npm lock file that was pasted or uploaded.

import type { Project, ProjectDependency } from "./dependency.ts";
import { inFile, MAX_PROJECT_BYTES, openProjectFile } from "./json.ts";
import { isLockfile, lockfileProject, recordedMembers } from "./lockfiles/npm.ts";
import { manifestDependencies, readManifest, refuseOtherJson } from "./manifest.ts";

export { MAX_PROJECT_BYTES, type Project, type ProjectDependency };

const WORKSPACES_NOTE =
  "This package.json names workspaces, whose own dependencies are not in it. Give the package-lock.json to include them.";

/** The content tells which kind of file it is. `fileName` only labels errors. */
export function parseProject(bytes: Uint8Array, fileName?: string): Project {
  return inFile(fileName, () => {
    const file = openProjectFile(bytes);
    if (isLockfile(file)) return lockfileProject(file, recordedMembers(file));
    refuseOtherJson(file);
    const manifest = readManifest(file);
    return {
      name: manifest.name,
      source: "manifest",
      dependencies: manifestDependencies([{ folder: "", manifest }]),
      notes: manifest.workspaces.length > 0 ? [WORKSPACES_NOTE] : [],
    };
  });
}
