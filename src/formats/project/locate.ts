// Finds a project's root and the file that says what it installs.
import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { InputError } from "../../model/input-error.ts";
import { type Gap, type Manager, type ManagerName, managerName } from "../../model/project/project.ts";
import { declaredManager } from "./assemble.ts";
import { findWorkspaces, isFolder, MANIFEST, openIfPresent, PNPM_WORKSPACE } from "./disk.ts";
import { CONVERT_BUN_LOCKB } from "./file.ts";

export interface ProjectLocation {
  /** The folder of the root package.json. From inside a workspace, it is above the path given. */
  root: string;
  /** What to read: the lock file, else the package.json, or the file that was named. */
  file: string;
  /** The root's lock file. */
  lockFile: string | null;
  /** Lock files that are there and are not read. */
  gaps: Gap[];
  notes: string[];
}

/** In order of preference, unless `packageManager` says otherwise. */
const LOCK_FILES: readonly [file: string, manager: ManagerName][] = [
  ["npm-shrinkwrap.json", "npm"],
  ["package-lock.json", "npm"],
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
];

const UNREADABLE: readonly [file: string, manager: string, text: string][] = [
  ["bun.lockb", "bun", CONVERT_BUN_LOCKB],
  ["deno.lock", "deno", "Deno's lock file is not read."],
];

function lockFilesIn(root: string, declared: Manager | null): Pick<ProjectLocation, "lockFile" | "gaps"> {
  const present = LOCK_FILES.filter(([file]) => existsSync(join(root, file)));
  const wanted = declared && managerName(declared);
  const [chosen, manager] = present.find(([, each]) => each === wanted) ?? present[0] ?? [];
  const lockFile = chosen ? join(root, chosen) : null;
  if (chosen && manager === wanted) return { lockFile, gaps: [] };
  const rival = `It was not read, because ${chosen} was. Delete the one that is not in use, or name your manager in "packageManager".`;
  const gaps = [
    ...present.map(([file, owner]) => [file, owner, rival] as const),
    ...UNREADABLE.filter(([file]) => existsSync(join(root, file))),
  ]
    .filter(([, owner]) => owner !== manager)
    .map(([name, , text]): Gap => ({ name, reason: "lock-file", text }));
  return { lockFile, gaps };
}

/** The nearest folder above that counts `folder` among its workspaces. */
async function workspaceRoot(folder: string): Promise<string | null> {
  const start = resolve(folder);
  for (let above = dirname(start), last = start; above !== last; last = above, above = dirname(above)) {
    const files = await Promise.all([openIfPresent(above, MANIFEST), openIfPresent(above, PNPM_WORKSPACE)]);
    const { folders } = await findWorkspaces(above, ...files);
    if (folders.includes(relative(above, start).replaceAll(sep, "/")))
      return join(folder, relative(start, above));
  }
  return null;
}

async function lockFilesOf(root: string): Promise<Pick<ProjectLocation, "lockFile" | "gaps">> {
  return lockFilesIn(root, declaredManager((await openIfPresent(root, MANIFEST))?.json ?? {}));
}

async function locateFolder(folder: string): Promise<ProjectLocation> {
  const own = await lockFilesOf(folder);
  if (!own.lockFile && !existsSync(join(folder, MANIFEST))) {
    throw new InputError(
      own.gaps[0]?.text ??
        `${JSON.stringify(folder)} has no package.json or lock file. Name a project's folder, or one of those files.`,
    );
  }
  const above = own.lockFile ? null : await workspaceRoot(folder);
  const root = above ?? folder;
  const { lockFile, gaps } = above ? await lockFilesOf(above) : own;
  const notes = above ? [`This folder is a workspace, so the whole project at ${above} was read.`] : [];
  return { root, file: lockFile ?? join(root, MANIFEST), lockFile, gaps, notes };
}

/** `path` is a folder, or a file, which is then read whatever lies beside it. */
export async function locateProject(path: string): Promise<ProjectLocation> {
  if (await isFolder(path)) return locateFolder(path);
  const root = dirname(path);
  if (basename(path) !== MANIFEST) return { root, file: path, lockFile: path, gaps: [], notes: [] };
  const { lockFile } = lockFilesIn(root, null);
  const notes = lockFile
    ? [
        `${basename(lockFile)} was not read, since package.json was named. Name the folder to judge what is locked.`,
      ]
    : [];
  return { root, file: path, lockFile: null, gaps: [], notes };
}
