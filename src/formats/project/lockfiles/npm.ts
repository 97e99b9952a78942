// package-lock.json and npm-shrinkwrap.json, versions 1 to 3.
import { parseDependency } from "../../../model/package/dependency.ts";
import { isObject, type JsonObject } from "../../text/json.ts";
import { checkEntryCount, objectEntries, objectOrEmpty, type ProjectFile, textOrNull } from "../file.ts";
import { type Declaration, manifestOf, type ProjectMember, readManifest } from "../manifest.ts";
import { INFERRED_NOTE, type Lock, LockGraph, WORKSPACE } from "./lock.ts";

type Entries = [location: string, entry: JsonObject][];

const MODULES = "node_modules/";
const MAX_LOCATION_LENGTH = 4096;
const MAX_DEPTH = 64;
const REWRITE = 'Run "npm install" to write the lock file again.';

const isInstallLocation = (location: string): boolean => `/${location}`.includes(`/${MODULES}`);
const nameAt = (location: string): string =>
  location.slice(`/${location}`.lastIndexOf(`/${MODULES}`) + MODULES.length);

/** Shrinkwraps from before npm 5 have no `lockfileVersion`. */
export function isNpmLock({ json }: ProjectFile): boolean {
  if (json.lockfileVersion !== undefined) return true;
  const entries = isObject(json.dependencies) ? Object.values(json.dependencies) : [];
  return entries.length > 0 && entries.every((entry) => isObject(entry) && "version" in entry);
}

/** Version 1 nests its entries, and writes an alias, a URL or a path in place of the version. */
function nestedEntries(file: ProjectFile): Entries {
  const found: Entries = [];
  const parents: [prefix: string, parent: JsonObject][] = [["", file.json]];
  for (const [prefix, parent] of parents) {
    for (const [name, entry] of objectEntries(file, parent.dependencies, ["dependencies"], REWRITE)) {
      const location = prefix + MODULES + name;
      if (location.length > MAX_LOCATION_LENGTH)
        throw file.fault(["dependencies"], entry, "It is nested too deep.");
      const spec = textOrNull(entry.version) ?? "";
      const { package: target, range } = parseDependency(name, spec);
      const source = target
        ? { name: target, version: range }
        : { version: null, resolved: spec, foreign: true };
      found.push([location, { ...entry, ...source, dependencies: entry.requires }]);
      parents.push([`${location}/`, entry]);
    }
    checkEntryCount(found.length);
  }
  return found;
}

/** From version 2 on, a lock file holds a copy of the manifest of the root and of each workspace. */
function recordedMembers(file: ProjectFile, entries: Entries): ProjectMember[] {
  const members = entries
    .filter(([folder]) => !isInstallLocation(folder))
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

const requestsOf = (entry: JsonObject): [name: string, spec: unknown][] =>
  [entry.dependencies, entry.optionalDependencies, entry.peerDependencies, entry.devDependencies].flatMap(
    (section) => Object.entries(objectOrEmpty(section)),
  );

/** A top-level entry is direct if nothing needs it, or if it ships and only development tools need it. */
function inferredRoot(entries: Entries): ProjectMember {
  const neededBy = (some: Entries): Set<string> =>
    new Set(some.flatMap(([, entry]) => requestsOf(entry).map(([name]) => name)));
  const [needed, shipped] = [neededBy(entries), neededBy(entries.filter(([, entry]) => !entry.dev))];
  const declared = entries.flatMap(([location, entry]): [string, Declaration][] => {
    const name = nameAt(location);
    if (location !== MODULES + name || (entry.dev ? needed : shipped).has(name)) return [];
    const version = textOrNull(entry.version);
    const alias = entry.name && entry.name !== name ? `npm:${textOrNull(entry.name)}@` : "";
    const spec = version ? alias + version : (textOrNull(entry.resolved) ?? "*");
    return [[name, { spec, kind: entry.dev ? "dev" : entry.optional ? "optional" : "prod" }]];
  });
  return { folder: "", manifest: manifestOf(declared) };
}

export function readNpmLock(file: ProjectFile): Lock {
  const { packages } = file.json;
  const entries = (
    packages === undefined ? nestedEntries(file) : objectEntries(file, packages, ["packages"], REWRITE)
  ).filter(([, entry]) => !entry.extraneous);
  const members = recordedMembers(file, entries);
  const folders = new Set(members.map(({ folder }) => folder));
  const specs = new Set(entries.flatMap(([, entry]) => requestsOf(entry).map(([, spec]) => spec)));
  const graph = new LockGraph();
  const ids = new Map<string, string>();
  for (const [location, entry] of entries.filter(([location]) => isInstallLocation(location))) {
    const resolved = textOrNull(entry.resolved) ?? "";
    if (entry.link && folders.has(resolved)) {
      ids.set(location, WORKSPACE);
      continue;
    }
    // A registry's tarball has a URL too. What marks any other URL is that somebody asked for it as a spec.
    const isForeign = entry.foreign || /^(?!https?:)[a-z+]+:/.test(resolved) || specs.has(resolved);
    const id = graph.add({
      name: textOrNull(entry.name) ?? nameAt(location),
      version: textOrNull(entry.version),
      origin: entry.link ? `file:${resolved}` : isForeign ? resolved : null,
      url: resolved,
      integrity: textOrNull(entry.integrity),
      license: textOrNull(entry.license),
    });
    ids.set(location, id);
    // A linked folder's dependencies are listed under the folder.
    if (entry.link) ids.set(resolved, id);
  }

  /** Looks in each `node_modules` from `folder` up, as Node does. */
  function find(folder: string, name: string): string | undefined {
    const parts = folder === "" ? [] : folder.split("/", MAX_DEPTH);
    for (let depth = parts.length; depth >= 0; depth--) {
      const found = ids.get([...parts.slice(0, depth), MODULES + name].join("/"));
      if (found) return found;
    }
    return undefined;
  }

  for (const [location, entry] of entries) {
    const id = ids.get(location);
    if (!id) continue;
    if (location.length > MAX_LOCATION_LENGTH) throw file.fault(["packages", location], entry, REWRITE);
    const from = (name: string): string | undefined => find(location, name);
    const optional = objectOrEmpty(entry.optionalDependencies);
    const bundled = new Set([entry.bundleDependencies].flat());
    // An optional package that did not fit the platform may be locked without its dependencies.
    const mayLack = (name: string): boolean => Object.hasOwn(optional, name) || bundled.has(name);
    graph.link(id, entry.dependencies, (name) => from(name) ?? (mayLack(name) ? WORKSPACE : undefined), {
      required: packages !== undefined && !entry.optional,
    });
    for (const section of [optional, entry.peerDependencies]) graph.link(id, section, from, {});
  }
  const inferred = members.length === 0;
  return {
    manager: "npm",
    name: members[0]?.manifest.name ?? textOrNull(file.json.name),
    graph,
    members: inferred ? [inferredRoot(entries)] : members,
    caveat: inferred && entries.length > 0 ? INFERRED_NOTE : null,
    find,
  };
}
