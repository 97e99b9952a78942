// The yarn.lock of Yarn 2 and later.
import { splitSpec } from "../../../model/package/names.ts";
import type { JsonObject } from "../../text/json.ts";
import { objectEntries, objectOrEmpty, openYaml, textOrNull } from "../file.ts";
import { unpatched } from "../forced-versions.ts";
import { type Declaration, manifestOf, type ProjectMember } from "../manifest.ts";
import { type Entry, type Lock, LockGraph, type LockReader, WORKSPACE } from "./lock.ts";
import { Descriptors } from "./yarn-descriptors.ts";

const REWRITE = 'Run "yarn install" to write the lock file again.';
const NO_DEV_NOTE =
  "Yarn's lock file does not mark development dependencies, so all count as production. In the project's folder, pkgstats project tells them apart.";
const NO_REGISTRY_NOTE =
  "The lock file does not say which registry a scope is on, so a private package may have been taken for a public one of the same name.";

/** `reference` is what follows the name in a resolution: `npm:1.0.0::__archiveUrl=…`, `patch:…` or an address. */
function entryOf(name: string, reference: string, entry: JsonObject): Entry {
  const [inner = "", parameters] = unpatched(reference).split("::");
  const fromRegistry = /^\d/.test(inner);
  return {
    name,
    version: fromRegistry ? inner : textOrNull(entry.version),
    origin: fromRegistry ? null : inner,
    url: new URLSearchParams(parameters).get("__archiveUrl"),
    // Yarn patches a few packages itself, to make them work with Plug'n'Play.
    patched: reference.startsWith("patch:") && !/[#!~]builtin</.test(reference),
  };
}

const isOptional = (entry: JsonObject, name: string): boolean =>
  objectOrEmpty(objectOrEmpty(entry.dependenciesMeta)[name]).optional === "true";

function memberOf(name: string, folder: string, entry: JsonObject): ProjectMember {
  const declared = Object.entries(objectOrEmpty(entry.dependencies)).map(
    ([key, spec]): [string, Declaration] => [
      key,
      { spec: unpatched(textOrNull(spec) ?? "*"), kind: isOptional(entry, key) ? "optional" : "prod" },
    ],
  );
  const isNameless = /^root-workspace-[\da-f]{6}$/.test(name);
  return { folder: folder === "." ? "" : folder, manifest: manifestOf(declared, isNameless ? null : name) };
}

function read(text: string): Lock {
  const file = openYaml(text);
  const graph = new LockGraph();
  const descriptors = new Descriptors(graph);
  const members: ProjectMember[] = [];
  const added: [id: string, entry: JsonObject][] = [];
  for (const [key, entry] of objectEntries(file, file.json, [], REWRITE)) {
    if (key === "__metadata") continue;
    const [name, reference] = splitSpec(textOrNull(entry.resolution) ?? "");
    if (!reference) throw file.fault([key], entry, `It has no resolution. ${REWRITE}`);
    const isMember = reference.startsWith(WORKSPACE);
    const id = isMember ? WORKSPACE : graph.add(entryOf(name, reference, entry));
    if (isMember) {
      const member = memberOf(name, reference.slice(WORKSPACE.length), entry);
      graph.spend(member.manifest.declared.size);
      members.push(member);
    } else added.push([id, entry]);
    for (const descriptor of key.split(/, */)) {
      const [asked, spec] = splitSpec(descriptor);
      descriptors.set(asked, spec ?? "", id);
    }
  }
  for (const [id, entry] of added)
    graph.link(id, entry.dependencies, (name, spec) => descriptors.candidates(name, spec), {
      required: true,
    });
  members.sort((a, b) => Number(b.folder === "") - Number(a.folder === ""));
  if (members[0]?.folder !== "")
    throw file.fault(
      ["__metadata"],
      file.json.__metadata,
      `The project's own entry does not follow it. ${REWRITE}`,
    );
  const hasScopes = added.some(([id]) => id.startsWith("@"));
  return {
    manager: "yarn-berry",
    name: members[0].manifest.name,
    graph,
    members,
    caveat: added.length === 0 ? null : hasScopes ? `${NO_DEV_NOTE} ${NO_REGISTRY_NOTE}` : NO_DEV_NOTE,
    find: (_folder, name, spec) => descriptors.best(name, spec),
  };
}

export const yarnBerryReader: LockReader = { recognises: (text) => /^"?__metadata"?:/m.test(text), read };
