// Reads a project from disk, where its workspaces, catalogs and overrides are within reach.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { Manager, Project } from "../../model/project/project.ts";
import { assemble } from "./assemble.ts";
import { findWorkspaces, MANIFEST, openIfPresent, PNPM_WORKSPACE, readText } from "./disk.ts";
import { inFile } from "./file.ts";
import { locateProject } from "./locate.ts";
import { type ProjectMember, readManifest, refuseOtherJson } from "./manifest.ts";
import { openProjectText } from "./project.ts";

/** Files that show which manager a project without a lock file uses. */
const SIGNS: readonly [file: string, manager: Manager][] = [
  [PNPM_WORKSPACE, "pnpm"],
  [".yarnrc.yml", "yarn-berry"],
  [".yarnrc", "yarn-classic"],
  ["bun.lockb", "bun"],
  ["bunfig.toml", "bun"],
];

async function readMembers(root: string, folders: readonly string[]): Promise<ProjectMember[]> {
  const members: ProjectMember[] = [];
  for (const folder of folders) {
    const file = await openIfPresent(join(root, folder), MANIFEST);
    if (file)
      members.push({ folder, manifest: inFile(join(root, folder, MANIFEST), () => readManifest(file)) });
  }
  return members;
}

/** Reads a file, or a folder's lock file if it has one and else its package.json. */
export async function readProject(path: string): Promise<Project> {
  const { root, file, gaps, notes } = await locateProject(path);
  const text = await readText(file);
  // Yarn asks for an empty yarn.lock to mark the root of a project.
  const isEmptyLock = basename(file) === "yarn.lock" && text.trim() === "";
  const opened = inFile(file, () => openProjectText(isEmptyLock ? "# yarn lockfile v1" : text));
  if (!opened.lock) inFile(file, () => refuseOtherJson(opened.file));
  const [manifest, pnpmWorkspace, yarnrc] = await Promise.all([
    opened.lock ? openIfPresent(root, MANIFEST) : opened.file,
    !opened.lock || opened.lock.manager === "pnpm" ? openIfPresent(root, PNPM_WORKSPACE) : null,
    openIfPresent(root, ".yarnrc.yml"),
  ]);
  const workspaces = await findWorkspaces(root, manifest, pnpmWorkspace);
  const own = manifest && inFile(opened.lock ? join(root, MANIFEST) : file, () => readManifest(manifest));
  const members = own
    ? [{ folder: "", manifest: own }, ...(await readMembers(root, workspaces.folders))]
    : [];
  const project = inFile(file, () =>
    assemble({
      lock: opened.lock,
      root: manifest && { json: manifest.json, members },
      manager: SIGNS.find(([name]) => existsSync(join(root, name)))?.[1] ?? null,
      pnpmWorkspace: pnpmWorkspace?.json ?? {},
      yarnrc: yarnrc?.json ?? {},
    }),
  );
  return {
    ...project,
    gaps: [...gaps, ...project.gaps],
    notes: [...notes, ...workspaces.notes, ...project.notes],
  };
}
