// A project's files on disk, opened within the limits and with their names in any error.
import { createReadStream, existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { join, posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { glob } from "glob";
import { quote } from "../../model/input-error.ts";
import { fileFault } from "../text/text-file.ts";
import {
  checkSize,
  inFile,
  MAX_PROJECT_BYTES,
  openJson,
  openYaml,
  type ProjectFile,
  projectText,
} from "./file.ts";
import { readWorkspaces } from "./manifest.ts";

export const MANIFEST = "package.json";
export const PNPM_WORKSPACE = "pnpm-workspace.yaml";

async function explained<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw fileFault(error, path) ?? error;
  }
}

export const isFolder = async (path: string): Promise<boolean> =>
  (await explained(path, stat(path))).isDirectory();

export async function readText(path: string): Promise<string> {
  const { size } = await explained(path, stat(path));
  inFile(path, () => checkSize(size));
  // A pipe has no size, so the read itself stops one byte past the limit.
  const bytes = await explained(path, buffer(createReadStream(path, { end: MAX_PROJECT_BYTES })));
  return inFile(path, () => projectText(bytes));
}

/** A JSON or YAML file, by its name, if it exists. */
export async function openIfPresent(folder: string, name: string): Promise<ProjectFile | null> {
  const path = join(folder, name);
  if (!existsSync(path)) return null;
  const text = await readText(path);
  return inFile(path, () => (name.endsWith(".json") ? openJson : openYaml)(text));
}

/** The workspaces of the project at `root`. Each glob adds folders, or with `!` takes away from those before it. */
export async function findWorkspaces(
  root: string,
  manifest: ProjectFile | null,
  pnpmWorkspace: ProjectFile | null,
): Promise<{ folders: string[]; notes: string[] }> {
  const globsOf = (file: ProjectFile | null, name: string, key: string): string[] =>
    file ? inFile(join(root, name), () => readWorkspaces(file, file.json[key], [key])) : [];
  const globs = pnpmWorkspace?.json.packages
    ? globsOf(pnpmWorkspace, PNPM_WORKSPACE, "packages")
    : globsOf(manifest, MANIFEST, "workspaces");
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
