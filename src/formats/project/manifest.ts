// What a package.json declares, whether it is a file or a copy inside a lock file.
import semver from "semver";
import { InputError } from "../../model/input-error.ts";
import { type Dependency, type DependencyKind, parseDependency } from "../../model/package/dependency.ts";
import { isObject, type JsonObject } from "../text/json.ts";
import { checkEntryCount, mergeDependencies, type ProjectDependency } from "./dependency.ts";
import { type ProjectFile, textOrNull } from "./json.ts";

interface Declaration {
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

/** Where a manifest lists a name twice, the later section here wins. */
const SECTIONS: readonly [key: string, kind: DependencyKind][] = [
  ["peerDependencies", "peer"],
  ["devDependencies", "dev"],
  ["dependencies", "prod"],
  ["optionalDependencies", "optional"],
];

const MANIFEST_KEYS = [
  "name",
  "version",
  "private",
  "scripts",
  "workspaces",
  ...SECTIONS.map(([key]) => key),
];

export function refuseOtherJson({ json }: ProjectFile): void {
  if (Object.keys(json).length === 0 || MANIFEST_KEYS.some((key) => key in json)) return;
  throw new InputError(
    "The file has no name and no dependencies. Give a package.json or a package-lock.json.",
  );
}

function readSection(file: ProjectFile, section: unknown, path: readonly string[]): [string, string][] {
  // Old manifests write an empty section as [].
  if (section === undefined || section === null || (Array.isArray(section) && section.length === 0))
    return [];
  if (!isObject(section)) throw file.fault(path, section, 'Write an object such as {"left-pad": "^1.3.0"}.');
  const names = Object.keys(section);
  checkEntryCount(names.length);
  return names.map((name) => {
    const spec = section[name];
    if (typeof spec === "string") return [name, spec];
    throw file.fault([...path, name], spec, 'Write a range in quotes, such as "^1.3.0".');
  });
}

function readWorkspaces(file: ProjectFile, value: unknown, path: readonly string[]): string[] {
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
    for (const [name, spec] of readSection(file, json[key], [...path, key]))
      declared.set(name, { spec, kind });
  }
  const workspaces = readWorkspaces(file, json.workspaces, [...path, "workspaces"]);
  return { name: textOrNull(json.name), version: textOrNull(json.version), workspaces, declared };
}

/** npm names a nameless workspace after its folder. */
const workspaceName = ({ folder, manifest }: ProjectMember): string =>
  manifest.name ?? /(?:@[^/]+\/)?[^/]+$/.exec(folder)?.[0] ?? folder;

/** Every member's own entries, not yet merged. One that a workspace satisfies is not a registry package. */
export function declaredDependencies(
  members: readonly ProjectMember[],
): (ProjectDependency & { folder: string })[] {
  checkEntryCount(members.reduce((count, { manifest }) => count + manifest.declared.size, 0));
  const versions = new Map(
    members
      .filter(({ folder }) => folder !== "")
      .map((member) => [workspaceName(member), member.manifest.version]),
  );
  function isWorkspace({ name, package: target, range }: Dependency): boolean {
    const version = versions.get(name);
    if (version === undefined || target !== name || range === null) return false;
    return version === null || range === "*" || semver.satisfies(version, range, { includePrerelease: true });
  }
  return members.flatMap((member) => {
    const { folder, manifest } = member;
    const workspaces = folder === "" ? [] : [workspaceName(member)];
    return [...manifest.declared].map(([name, { spec, kind }]) => {
      const dependency = parseDependency(name, spec);
      const local = isWorkspace(dependency) ? { package: null, range: null } : {};
      return { ...dependency, ...local, installed: null, kind, direct: true, workspaces, folder };
    });
  });
}

export const manifestDependencies = (members: readonly ProjectMember[]): ProjectDependency[] =>
  mergeDependencies(declaredDependencies(members).map(({ folder, ...dependency }) => dependency));
