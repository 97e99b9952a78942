// The installed tree that a lock file records, in one shape for lock file versions 1 to 3.
import semver from "semver";
import { type DependencyKind, parseDependency } from "../../../model/package/dependency.ts";
import { isPackageName, type PackageName } from "../../../model/package/names.ts";
import { isObject, type JsonObject } from "../../text/json.ts";
import { checkEntryCount } from "../dependency.ts";
import { type ProjectFile, textOrNull } from "../json.ts";

export interface Installed {
  /** The name of its folder, which an alias makes different from `package`. */
  name: string;
  package: PackageName | null;
  version: string | null;
  /** Where it came from, if not from a registry. */
  origin: string | null;
  kind: DependencyKind;
}

export interface Tree {
  /** By location, such as `node_modules/a/node_modules/b`. */
  installed: Map<string, Installed>;
  /** The names that some installed package asks for. */
  required: Set<string>;
}

export const MODULES = "node_modules/";

const MAX_LOCATION_LENGTH = 4096;

export const isInstallLocation = (location: string): boolean => `/${location}`.includes(`/${MODULES}`);

/** The objects in the map at `key` of `parent`. */
function entriesOf(file: ProjectFile, parent: JsonObject, key: string): [string, JsonObject][] {
  const fix = 'Run "npm install" to write the lock file again.';
  const map = parent[key] ?? {};
  if (!isObject(map)) throw file.fault([key], map, fix);
  const names = Object.keys(map);
  checkEntryCount(names.length);
  return names.map((name) => {
    const entry = map[name];
    if (isObject(entry) && name.length <= MAX_LOCATION_LENGTH) return [name, entry];
    throw file.fault([key, name], entry, fix);
  });
}

export const packageEntries = (file: ProjectFile): [string, JsonObject][] =>
  entriesOf(file, file.json, "packages");

/** Version 1 nests its entries, and writes an alias, a URL or a path in place of the version. */
function nestedEntries(file: ProjectFile): [string, JsonObject][] {
  const found: [string, JsonObject][] = [];
  const parents: [prefix: string, parent: JsonObject][] = [["", file.json]];
  for (const [prefix, parent] of parents) {
    for (const [name, entry] of entriesOf(file, parent, "dependencies")) {
      const location = prefix + MODULES + name;
      if (location.length > MAX_LOCATION_LENGTH)
        throw file.fault(["dependencies"], entry, "It is nested too deep.");
      const spec = textOrNull(entry.version) ?? "";
      const { package: target, range } = parseDependency(name, spec);
      const source = target
        ? { name: target, version: range }
        : { version: null, resolved: spec, link: true };
      found.push([location, { ...entry, ...source, dependencies: entry.requires }]);
      parents.push([`${location}/`, entry]);
    }
    checkEntryCount(found.length);
  }
  return found;
}

const requestsOf = (entry: JsonObject): [name: string, spec: unknown][] =>
  [entry.dependencies, entry.optionalDependencies, entry.peerDependencies, entry.devDependencies].flatMap(
    (section) => (isObject(section) ? Object.entries(section) : []),
  );

function kindOf(entry: JsonObject): DependencyKind {
  if (entry.dev) return "dev";
  if (entry.optional || entry.devOptional) return "optional";
  return entry.peer ? "peer" : "prod";
}

/** A registry's tarball has a URL too. What marks any other URL is that somebody asked for it as a spec. */
function toInstalled(location: string, entry: JsonObject, specs: ReadonlySet<unknown>): Installed {
  const name = location.slice(`/${location}`.lastIndexOf(`/${MODULES}`) + MODULES.length);
  const resolved = textOrNull(entry.resolved) ?? "";
  const isForeign =
    Boolean(entry.link) || /^(?!https?:)[a-z+]+:/.test(resolved) || (resolved !== "" && specs.has(resolved));
  const target = entry.name ?? name;
  const version = semver.valid(textOrNull(entry.version), true);
  const fromRegistry = !isForeign && isPackageName(target);
  return {
    name,
    package: fromRegistry ? target : null,
    version,
    origin: isForeign ? resolved : null,
    kind: kindOf(entry),
  };
}

export function readTree(file: ProjectFile): Tree {
  const entries = file.json.packages === undefined ? nestedEntries(file) : packageEntries(file);
  const requests = entries.flatMap(([, entry]) => requestsOf(entry));
  const specs = new Set(requests.map(([, spec]) => spec));
  const installed = entries
    .filter(([location, entry]) => isInstallLocation(location) && !entry.extraneous)
    .map(([location, entry]): [string, Installed] => [location, toInstalled(location, entry, specs)]);
  return { installed: new Map(installed), required: new Set(requests.map(([name]) => name)) };
}
