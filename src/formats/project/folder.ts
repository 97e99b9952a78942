// Reads a project from disk, where its workspaces and the manifest beside its lock file are within reach.
import { createReadStream, existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { dirname, join, posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { glob } from "glob";
import { InputError, quote } from "../../model/input-error.ts";
import { fileFault } from "../text/text-file.ts";
import type { Project } from "./dependency.ts";
import { checkSize, inFile, MAX_PROJECT_BYTES, openProjectFile, type ProjectFile } from "./json.ts";
import { isLockfile, lockfileProject, recordedMembers } from "./lockfiles/npm.ts";
import {
  type Manifest,
  manifestDependencies,
  type ProjectMember,
  readManifest,
  refuseOtherJson,
} from "./manifest.ts";

const MANIFEST = "package.json";

/** In npm's order of preference. */
const PROJECT_FILES = ["npm-shrinkwrap.json", "package-lock.json", MANIFEST];
const UNREAD_FILES = ["yarn.lock", "pnpm-lock.yaml", "bun.lock", "bun.lockb"];

async function explained<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw fileFault(error, path) ?? error;
  }
}

async function openFile(path: string): Promise<ProjectFile> {
  const { size } = await explained(path, stat(path));
  inFile(path, () => checkSize(size));
  // A pipe has no size, so the read itself stops one byte past the limit.
  const bytes = await explained(path, buffer(createReadStream(path, { end: MAX_PROJECT_BYTES })));
  return inFile(path, () => openProjectFile(bytes));
}

async function openManifest(path: string): Promise<Manifest> {
  const file = await openFile(path);
  return inFile(path, () => readManifest(file));
}

/** Each glob adds folders, or with `!` takes away from those before it. */
async function findWorkspaces(
  root: string,
  globs: readonly string[],
): Promise<{ folders: string[]; notes: string[] }> {
  const folders = new Set<string>();
  const notes: string[] = [];
  for (const pattern of globs) {
    const excludes = pattern.startsWith("!");
    const folderGlob = pattern.slice(excludes ? 1 : 0).replaceAll("\\", "/");
    const options = { cwd: root, ignore: "**/node_modules/**", posix: true, nodir: true };
    const found = await glob(posix.join(".", folderGlob, MANIFEST), options);
    for (const path of found) folders[excludes ? "delete" : "add"](posix.dirname(path));
    if (found.length === 0 && !excludes) notes.push(`No workspace matches ${quote(pattern)}.`);
  }
  folders.delete(".");
  return { folders: [...folders].sort(), notes };
}

async function readMembers(
  root: string,
  manifest: Manifest,
): Promise<{ members: ProjectMember[]; notes: string[] }> {
  const { folders, notes } = await findWorkspaces(root, manifest.workspaces);
  const members = [{ folder: "", manifest }];
  for (const folder of folders)
    members.push({ folder, manifest: await openManifest(join(root, folder, MANIFEST)) });
  return { members, notes };
}

async function fromManifest(path: string, file: ProjectFile): Promise<Project> {
  const root = dirname(path);
  inFile(path, () => refuseOtherJson(file));
  const manifest = inFile(path, () => readManifest(file));
  const { members, notes } = await readMembers(root, manifest);
  const unread = UNREAD_FILES.find((name) => existsSync(join(root, name)));
  if (unread)
    notes.push(`${unread} is not read, so installed versions and indirect dependencies are not known.`);
  if (members.length === 1 && existsSync(join(root, "pnpm-workspace.yaml"))) {
    notes.push("pnpm-workspace.yaml is not read. Check each of its workspaces by its own folder.");
  }
  return { name: manifest.name, source: "manifest", dependencies: manifestDependencies(members), notes };
}

/** Names the first dependency on which a manifest and the lock file's copy of it disagree. */
function staleNotes(current: Manifest, recorded: Manifest): string[] {
  const names = [...current.declared.keys(), ...recorded.declared.keys()];
  const changed = names.find(
    (name) => current.declared.get(name)?.spec !== recorded.declared.get(name)?.spec,
  );
  if (changed === undefined) return [];
  return [
    `The lock file differs from package.json on ${quote(changed)}. Run "npm install" to bring it up to date.`,
  ];
}

async function fromLockfile(path: string, file: ProjectFile): Promise<Project> {
  const recorded = inFile(path, () => recordedMembers(file));
  const manifestPath = join(dirname(path), MANIFEST);
  const manifest = existsSync(manifestPath) ? await openManifest(manifestPath) : null;
  const { members, notes } =
    manifest && !recorded[0]
      ? await readMembers(dirname(path), manifest)
      : {
          members: recorded,
          notes: manifest && recorded[0] ? staleNotes(manifest, recorded[0].manifest) : [],
        };
  const project = inFile(path, () => lockfileProject(file, members));
  return { ...project, notes: [...project.notes, ...notes] };
}

function chooseFile(folder: string): string {
  const path = PROJECT_FILES.map((name) => join(folder, name)).find((candidate) => existsSync(candidate));
  if (path) return path;
  throw new InputError(
    `${JSON.stringify(folder)} has no package.json or package-lock.json. Name a project's folder, or one of those files.`,
  );
}

/** Reads a file, or a folder's lock file if it has one and else its package.json. */
export async function readProject(path: string): Promise<Project> {
  const chosen = (await explained(path, stat(path))).isDirectory() ? chooseFile(path) : path;
  const file = await openFile(chosen);
  return isLockfile(file) ? fromLockfile(chosen, file) : fromManifest(chosen, file);
}
