// pnpm-lock.yaml, versions 6 (pnpm 8) and 9 (pnpm 9 and later).
import { splitSpec } from "../../../model/package/names.ts";
import { isObject, type JsonObject } from "../../text/json.ts";
import { objectEntries, objectOrEmpty, openYaml, type ProjectFile, textOrNull } from "../file.ts";
import { type Declaration, manifestOf, type ProjectMember, SECTIONS } from "../manifest.ts";
import { type Entry, type Lock, LockGraph, type LockReader, WORKSPACE } from "./lock.ts";

const REWRITE = 'Run "pnpm install" to write the lock file again.';

/** A key ends in its peers and its patch: `a@1.0.0(patch_hash=…)(b@2.0.0)`. A name may hold brackets too. */
function withoutSuffix(key: string): string {
  const at = key.indexOf("(", Math.max(key.indexOf("@", key.startsWith("/") ? 2 : 1), 0));
  return at < 0 ? key : key.slice(0, at);
}

/** Version 6 puts the host before a package that is not from the default registry: `npm.acme.test/@acme/ui@1.0.0`. */
function otherRegistryOf(key: string, info: JsonObject): string | null {
  const [, host, rest] = /^([\w.-]+(?:[+:]\d+)?)\/(.*)$/.exec(withoutSuffix(key)) ?? [];
  const isItsOwn = ["@", "/"].some((mark) => rest === `${info.name}${mark}${info.version}`);
  return host && isItsOwn ? `https://${host.replace("+", ":")}/` : null;
}

function entryOf(key: string, info: JsonObject): Entry {
  const [name, version] = splitSpec(withoutSuffix(key).replace(/^\//, ""));
  const { type, tarball, repo, commit, directory, integrity } = objectOrEmpty(info.resolution);
  const registry = otherRegistryOf(key, info);
  const url = textOrNull(tarball) ?? registry;
  // Version 6 keys a package that no registry serves by its address, and names it inside.
  const isKeyedByVersion =
    /^\d+\.\d+\.\d/.test(version ?? "") && (key.startsWith("/") || !/[:]|^[^@].*\//.test(withoutSuffix(key)));
  const origins: Record<string, string> = {
    git: `git+${textOrNull(repo)}#${textOrNull(commit)}`,
    directory: `file:${textOrNull(directory)}`,
  };
  const typed = typeof type === "string" ? (Object.hasOwn(origins, type) ? origins[type] : `${type}:`) : null;
  return {
    name: textOrNull(info.name) ?? name,
    version: isKeyedByVersion && !registry ? version : textOrNull(info.version),
    origin: typed ?? (isKeyedByVersion || registry ? null : (url ?? version ?? key)),
    url,
    integrity: textOrNull(integrity),
    patched: info.patched === "true" || key.startsWith("(patch_hash=", withoutSuffix(key).length),
  };
}

interface Importer extends ProjectMember {
  /** What each name is locked to. */
  references: Map<string, string>;
}

function readImporter(file: ProjectFile, graph: LockGraph, key: string, json: JsonObject): Importer {
  const declared: [string, Declaration][] = [];
  const references = new Map<string, string>();
  for (const [section, kind] of SECTIONS) {
    for (const [name, entry] of objectEntries(file, json[section], [key, section], REWRITE)) {
      graph.spend(1);
      const { specifier, version } = entry;
      if (typeof version !== "string") throw file.fault([key, section, name], version, REWRITE);
      declared.push([name, { spec: textOrNull(specifier) ?? "*", kind }]);
      references.set(name, version);
    }
  }
  return { folder: key === "." ? "" : key, manifest: manifestOf(declared), references };
}

function read(text: string): Lock {
  const file = openYaml(text);
  const { json } = file;
  if (!/^[679](?:\.|$)/.test(textOrNull(json.lockfileVersion) ?? "")) {
    const fix = 'Versions 6 and 9 are read: run "pnpm install" with pnpm 8 or later.';
    throw file.fault(["lockfileVersion"], json.lockfileVersion, fix);
  }
  const graph = new LockGraph();
  const packages = new Map(objectEntries(file, json.packages, ["packages"], REWRITE));
  // Version 9 moved the dependencies of each peer variant to `snapshots`.
  const snapshots = objectEntries(file, json.snapshots, ["snapshots"], REWRITE);
  const isSplit = !String(json.lockfileVersion).startsWith("6");
  const variants = isSplit ? snapshots : [...packages];
  for (const [key, info] of packages) graph.add(entryOf(key, info));
  const ids = new Map(
    variants.map(([key]) => [
      key,
      graph.add(entryOf(key, packages.get(key) ?? packages.get(withoutSuffix(key)) ?? {})),
    ]),
  );
  // A reference is a version, or for an alias or an address the whole key.
  const follow = (name: string, reference: string): string | undefined =>
    reference.startsWith("link:")
      ? WORKSPACE
      : (ids.get(`${isSplit ? "" : "/"}${name}@${reference}`) ?? ids.get(reference));
  for (const [key, variant] of variants) {
    const id = ids.get(key) as string;
    graph.link(id, variant.dependencies, follow, { required: true, hasRanges: false });
    graph.link(id, variant.optionalDependencies, follow, { hasRanges: false });
  }
  const listed = isObject(json.importers)
    ? objectEntries(file, json.importers, ["importers"], REWRITE)
    : null;
  const importers = new Map(
    [[".", listed ? {} : json] as const, ...(listed ?? [])]
      .map(([key, importer]) => readImporter(file, graph, key, importer))
      .map((importer) => [importer.folder, importer]),
  );
  return {
    manager: "pnpm",
    name: null,
    graph,
    members: [...importers.values()].map(({ folder, manifest }) => ({ folder, manifest })),
    caveat: null,
    catalogs: json,
    find(folder, name) {
      const reference = importers.get(folder)?.references.get(name);
      return reference === undefined ? undefined : follow(name, reference);
    },
  };
}

export const pnpmReader: LockReader = {
  recognises: (text) => /^["']?lockfileVersion["']?: /m.test(text) && !/^\s*\{/.test(text),
  read,
};
