// What a package.json declares, whether it is a file or a copy inside a lock file.
import type { DependencyKind } from "../../model/package/dependency.ts";
import type { Workspace } from "../../model/project/project.ts";
import { isObject, type JsonObject } from "../text/json.ts";
import { checkEntryCount, notAProject, type ProjectFile, textOrNull } from "./file.ts";

export interface Declaration {
  spec: string;
  kind: DependencyKind;
}

export interface Manifest {
  name: string | null;
  version: string | null;
  /** Globs of workspace folders. */
  workspaces: string[];
  declared: Map<string, Declaration>;
}

/** The root (folder `""`) or one of its workspaces. Folders are relative to the root, with forward slashes. */
export interface ProjectMember {
  folder: string;
  manifest: Manifest;
}

export const manifestOf = (
  declared: Iterable<[string, Declaration]>,
  name: string | null = null,
): Manifest => ({
  name,
  version: null,
  workspaces: [],
  declared: new Map(declared),
});

/** Where a manifest lists a name twice, the later section here wins. */
export const SECTIONS: readonly [key: string, kind: DependencyKind][] = [
  ["peerDependencies", "peer"],
  ["devDependencies", "dev"],
  ["dependencies", "prod"],
  ["optionalDependencies", "optional"],
];

const NPM_KEYS = ["workspaces", "packageManager", "private", "engines", ...SECTIONS.map(([key]) => key)];
const SHARED_KEYS = ["name", "version", "scripts", "main"];
/** Keys of Composer's, Angular's, Deno's, Bower's, .NET's and browsers' manifests, which have names and versions too. */
const FOREIGN_KEYS = [
  ...[
    "require",
    "require-dev",
    "autoload",
    "content-hash",
    "projects",
    "remote",
    "specifiers",
    "npm",
    "jsr",
    "tasks",
  ],
  ...[
    "short_name",
    "start_url",
    "icons",
    "display",
    "manifest_version",
    "compilerOptions",
    "targets",
    "info",
  ],
];

export function refuseOtherJson({ json }: ProjectFile): void {
  const has = (keys: readonly string[]): boolean => keys.some((key) => Object.hasOwn(json, key));
  const named = typeof json.name === "string" || isObject(json.scripts);
  if (
    has(NPM_KEYS) ||
    (has(SHARED_KEYS) && named && !has(FOREIGN_KEYS) && !/^[^@].*\//.test(textOrNull(json.name) ?? ""))
  )
    return;
  throw notAProject();
}

/** Yarn lets a key that starts with `//` be a comment. */
const isComment = (name: string): boolean => name.startsWith("//");

function readSection(file: ProjectFile, section: unknown, path: readonly string[]): [string, string][] {
  // Old manifests write an empty section as [].
  if (section === undefined || section === null || (Array.isArray(section) && section.length === 0))
    return [];
  if (!isObject(section)) throw file.fault(path, section, 'Write an object such as {"left-pad": "^1.3.0"}.');
  const names = Object.keys(section).filter((name) => !isComment(name));
  checkEntryCount(names.length);
  return names.map((name) => {
    const spec = section[name];
    if (typeof spec === "string") return [name, spec];
    throw file.fault([...path, name], spec, 'Write a range in quotes, such as "^1.3.0".');
  });
}

export function readWorkspaces(file: ProjectFile, value: unknown, path: readonly string[]): string[] {
  const globs = (isObject(value) ? value.packages : value) ?? [];
  if (Array.isArray(globs) && globs.every((glob) => typeof glob === "string")) return globs;
  throw file.fault(path, value, 'Write a list of folders in quotes, such as ["packages/*"].');
}

/** `json` is the object at `path` in `file`. */
export function readManifest(
  file: ProjectFile,
  json: JsonObject = file.json,
  path: readonly string[] = [],
): Manifest {
  const declared = new Map<string, Declaration>();
  for (const [key, kind] of SECTIONS) {
    for (const [name, spec] of readSection(file, json[key], [...path, key])) {
      declared.set(name, { spec, kind });
    }
  }
  const workspaces = readWorkspaces(file, json.workspaces, [...path, "workspaces"]);
  return { name: textOrNull(json.name), version: textOrNull(json.version), workspaces, declared };
}

/** npm names a nameless workspace after its folder. */
export const workspaceOf = ({ folder, manifest }: ProjectMember): Workspace | null =>
  folder === ""
    ? null
    : {
        folder,
        name:
          manifest.name ??
          folder
            .split("/")
            .slice(-2)
            .join("/")
            .replace(/^[^@][^/]*\//, ""),
      };
