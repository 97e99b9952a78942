// bun.lock: JSON with trailing commas, in which a package's key is its place in node_modules.
import { splitSpec } from "../../../model/package/names.ts";
import { isObject, type JsonObject } from "../../text/json.ts";
import { checkEntryCount, objectEntries, objectOrEmpty, openJson, textOrNull } from "../file.ts";
import { readManifest } from "../manifest.ts";
import { type Lock, LockGraph, type LockReader, WORKSPACE } from "./lock.ts";

const REWRITE = 'Run "bun install" to write the lock file again.';
const MAX_DEPTH = 64;

function read(text: string): Lock {
  const file = openJson(text.replace(/^[ \t]*\/\/.*/gm, "").replace(/,(?=\s*[}\]])/g, ""));
  const { json } = file;
  const members = objectEntries(file, json.workspaces, ["workspaces"], REWRITE)
    .map(([folder, entry]) => ({ folder, manifest: readManifest(file, entry, ["workspaces", folder]) }))
    .sort((a, b) => Number(b.folder === "") - Number(a.folder === ""));
  if (!isObject(json.packages)) throw file.fault(["packages"], json.packages, REWRITE);
  const rows = Object.entries(json.packages);
  checkEntryCount(rows.length);
  const patches = objectOrEmpty(json.patchedDependencies);
  const graph = new LockGraph();
  const ids = new Map<string, string>();
  const infos = new Map<string, JsonObject>();
  // A registry's package is [name@version, registry or tarball, info, integrity]. Others leave parts out.
  for (const [key, row] of rows) {
    if (!Array.isArray(row) || typeof row[0] !== "string") throw file.fault(["packages", key], row, REWRITE);
    const [name, written] = splitSpec(row[0]);
    const reference = written ?? "";
    if (reference.startsWith(WORKSPACE) || reference === "root:") {
      ids.set(key, WORKSPACE);
      continue;
    }
    const source = /^\d+\.\d+\.\d[^/:]*$/.test(reference)
      ? { version: reference, url: textOrNull(row[1]), integrity: textOrNull(row[3]) }
      : { version: null, origin: reference };
    ids.set(key, graph.add({ name, ...source, patched: Object.hasOwn(patches, row[0]) }));
    infos.set(key, objectOrEmpty(row.find(isObject)));
  }

  /** Looks under the package at `key`, then under each that holds it, as Node does. */
  function findFrom(key: string, name: string): string | undefined {
    const holders =
      key
        .slice(0, 4096)
        .match(/(?:@[^/]+\/)?[^/]+/g)
        ?.slice(0, MAX_DEPTH) ?? [];
    for (let depth = holders.length; depth >= 0; depth--) {
      const found = ids.get([...holders.slice(0, depth), name].join("/"));
      if (found) return found;
    }
    return undefined;
  }

  for (const [key, info] of infos) {
    const [id, find] = [ids.get(key) as string, (name: string) => findFrom(key, name)];
    graph.link(id, info.dependencies, find, { required: true });
    for (const section of [info.optionalDependencies, info.peerDependencies])
      graph.link(id, section, find, {});
  }
  const keys = new Map(members.map(({ folder, manifest }) => [folder, folder && (manifest.name ?? "")]));
  return {
    manager: "bun",
    name: members[0]?.manifest.name ?? null,
    graph,
    members,
    caveat: null,
    catalogs: json,
    find: (folder, name) => findFrom(keys.get(folder) ?? "", name),
  };
}

export const bunReader: LockReader = {
  recognises: (text) => text.includes('"lockfileVersion"') && /"workspaces"\s*:\s*\{\s*""\s*:/.test(text),
  read,
};
