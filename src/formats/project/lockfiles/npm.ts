// A project from its package-lock.json or npm-shrinkwrap.json: what it declares, and what that installs.
import { isObject } from "../../text/json.ts";
import { mergeDependencies, type Project, type ProjectDependency } from "../dependency.ts";
import { type ProjectFile, textOrNull } from "../json.ts";
import { declaredDependencies, type ProjectMember, readManifest } from "../manifest.ts";
import {
  type Installed,
  isInstallLocation,
  MODULES,
  packageEntries,
  readTree,
  type Tree,
} from "./npm-tree.ts";

/** Bounds the walk from a workspace up to the root. */
const MAX_WORKSPACE_DEPTH = 16;

const INFERRED_NOTE =
  "This lock file does not say which dependencies are direct, so those that no other package needs are shown as direct.";

/** Shrinkwraps from before npm 5 have no `lockfileVersion`. */
export function isLockfile({ json }: ProjectFile): boolean {
  if (json.lockfileVersion !== undefined) return true;
  const entries = isObject(json.dependencies) ? Object.values(json.dependencies) : [];
  return entries.length > 0 && entries.every((entry) => isObject(entry) && "version" in entry);
}

/** From version 2 on, a lock file holds a copy of the manifest of the root and of each workspace. */
export function recordedMembers(file: ProjectFile): ProjectMember[] {
  const members = packageEntries(file)
    .filter(([folder, entry]) => !isInstallLocation(folder) && !entry.extraneous)
    .map(([folder, entry]) => ({ folder, manifest: readManifest(file, entry, ["packages", folder]) }));
  const root = members.find(({ folder }) => folder === "");
  if (!root) return [];
  // The other folders are the targets of file: dependencies.
  const { workspaces } = root.manifest;
  const reachesOutside = workspaces.some((glob) => glob.startsWith("../"));
  const isWorkspace = ({ folder }: ProjectMember): boolean =>
    folder !== "" && workspaces.length > 0 && (reachesOutside || !folder.startsWith("../"));
  return [root, ...members.filter(isWorkspace)];
}

/** Looks in each `node_modules` from `folder` up, as Node does. */
function resolve({ installed }: Tree, folder: string, name: string): Installed | undefined {
  const parts = folder === "" ? [] : folder.split("/", MAX_WORKSPACE_DEPTH);
  for (let depth = parts.length; depth >= 0; depth--) {
    const found = installed.get([...parts.slice(0, depth), MODULES + name].join("/"));
    if (found) return found;
  }
  return undefined;
}

function directDependencies(
  members: readonly ProjectMember[],
  tree: Tree,
): [ProjectDependency, Installed?][] {
  return declaredDependencies(members).map(({ folder, ...dependency }) => {
    const found = resolve(tree, folder, dependency.name);
    if (!found) return [dependency];
    // An override or a link can put something else in place of what was asked for.
    const target = dependency.package && found.package;
    const range = target === dependency.package ? dependency.range : target && found.version;
    return [{ ...dependency, package: target, range, installed: found.version }, found];
  });
}

function fromInstalled(
  { name, package: target, version, origin, kind }: Installed,
  direct: boolean,
): ProjectDependency {
  const range = target && (version ?? "*");
  const spec = origin ?? (target && target !== name ? `npm:${target}@${range}` : (version ?? "*"));
  return { name, spec, package: target, range, installed: version, kind, direct, workspaces: [] };
}

/** With no `members`, the direct dependencies are inferred. */
export function lockfileProject(file: ProjectFile, members: readonly ProjectMember[]): Project {
  const tree = readTree(file);
  const direct = directDependencies(members, tree);
  const claimed = new Set(direct.map(([, installed]) => installed));
  const mustInfer = members.length === 0;
  const rest = [...tree.installed]
    // What is left without a version is a link to a folder of the project's own.
    .filter(([, installed]) => !claimed.has(installed) && (mustInfer || installed.version !== null))
    .map(([location, installed]) => {
      const isTop = location === MODULES + installed.name && !tree.required.has(installed.name);
      return fromInstalled(installed, mustInfer && isTop);
    })
    .sort((a, b) => Number(b.direct) - Number(a.direct));
  return {
    name: members[0]?.manifest.name ?? textOrNull(file.json.name),
    source: "lockfile",
    dependencies: mergeDependencies([...direct.map(([dependency]) => dependency), ...rest]),
    notes: mustInfer && rest.length > 0 ? [INFERRED_NOTE] : [],
  };
}
