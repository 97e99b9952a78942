// Holds what a project's manifests declare against what its lock file installs, and gives one Project.

import { InputError, quote } from "../../model/input-error.ts";
import { type Dependency, parseDependency } from "../../model/package/dependency.ts";
import { isAffected, isRange } from "../../model/package/versions.ts";
import { lockCommand } from "../../model/project/commands.ts";
import { type Override, overrideFor } from "../../model/project/overrides.ts";
import {
  type Gap,
  type GraphPackage,
  type Manager,
  PROJECT_LIMITS,
  type Project,
  type ProjectDependency,
} from "../../model/project/project.ts";
import { formatCount } from "../../model/text/format.ts";
import { compareText } from "../../model/text/order.ts";
import type { JsonObject } from "../text/json.ts";
import { checkEntryCount, objectOrEmpty, textOrNull } from "./file.ts";
import { fromCatalog, readCatalogs, readOverrides, unpatched } from "./forced-versions.ts";
import { isExternal, type Lock, WORKSPACE, withoutCredentials } from "./lockfiles/lock.ts";
import { type Declaration, type ProjectMember, workspaceOf } from "./manifest.ts";

export interface ProjectParts {
  lock: Lock | null;
  /** The root's package.json and every member's manifest, where they are at hand. */
  root: { json: JsonObject; members: ProjectMember[] } | null;
  /** What the folder's other files say, where there is no lock file to tell. */
  manager?: Manager | null;
  pnpmWorkspace?: JsonObject;
  yarnrc?: JsonObject;
}

const MAX_OVERRIDES = 2000;

/** From `packageManager`, such as `yarn@4.4.1`. */
export function declaredManager(json: JsonObject): Manager | null {
  const [, name, major] = /^(npm|pnpm|yarn|bun)@(\d*)/.exec(textOrNull(json.packageManager) ?? "") ?? [];
  if (name === "yarn") return Number(major) > 1 ? "yarn-berry" : "yarn-classic";
  return (name as Manager | undefined) ?? null;
}

const stale = (name: string, what: string, manager: Manager): Gap => ({
  name,
  reason: "lock-file",
  text: `${what} Run "${lockCommand(manager)}" to bring the lock file up to date.`,
});

const unknownProtocol = (name: string, spec: string): Gap => ({
  name,
  reason: "protocol",
  text: spec.startsWith("catalog:")
    ? `It asks for ${quote(spec)}, and no such catalog has it.`
    : `It asks for ${quote(withoutCredentials(spec))}, which is not understood.`,
});

/** A tag may point anywhere, so only a range can show that a locked version is out of step. */
function answers(locked: GraphPackage, wanted: Dependency): boolean {
  if (locked.source !== "registry" || wanted.package === null || wanted.range === null)
    return locked.source !== "registry" && wanted.package === null;
  return (
    locked.name === wanted.package && (!isRange(wanted.range) || isAffected(locked.version, wanted.range))
  );
}

/** Overrides for everyone that the lock file does not follow yet. */
function unappliedOverrides(lock: Lock, overrides: readonly Override[]): Gap[] {
  const narrow = new Set(overrides.filter(({ parent, range }) => parent || range).map(({ name }) => name));
  const forced = new Map(
    overrides
      .filter(({ name, spec }) => !narrow.has(name) && spec !== "-")
      .toReversed()
      .map(({ name, spec }) => [name, parseDependency(name, spec)]),
  );
  const followed = new Set<string>();
  const ignored = new Set<string>();
  for (const { needs } of lock.graph.packages.values()) {
    for (const { name, id } of needs) {
      const [wanted, locked] = [forced.get(name), lock.graph.packages.get(id)];
      if (wanted && locked) (answers(locked, wanted) ? followed : ignored).add(name);
    }
  }
  // No override reaches a bundled copy, so one package that follows it shows that it was applied.
  return [...ignored]
    .filter((name) => !followed.has(name))
    .map((name) => stale(name, "The lock file does not follow its override.", lock.manager));
}

function lockGaps(
  lock: Lock,
  workspaces: ReadonlyMap<string, unknown>,
  overrides: readonly Override[],
): Gap[] {
  const { packages, dangling } = lock.graph;
  return [
    ...[...packages.values()].flatMap((each) =>
      each.source === "unknown" ? [unknownProtocol(each.name, each.origin)] : [],
    ),
    ...[...dangling]
      .filter(([name]) => !workspaces.has(name))
      .map(([name, parent]) => stale(name, `${parent} needs it, and the lock file lacks it.`, lock.manager)),
    ...unappliedOverrides(lock, overrides),
  ];
}

/** Entries of the lock file's copy that the manifests have dropped. They are still judged, so this is no gap. */
function leftoverNotes(lock: Lock, members: readonly ProjectMember[]): string[] {
  if (lock.caveat && lock.manager !== "yarn-berry") return [];
  const current = new Map(members.map(({ folder, manifest }) => [folder, manifest.declared]));
  for (const { folder, manifest } of lock.members) {
    const dropped = [...manifest.declared.keys()].find((name) => current.get(folder)?.has(name) === false);
    if (dropped)
      return [
        `The lock file still has ${quote(dropped)}, which package.json does not. Run "${lockCommand(lock.manager)}".`,
      ];
  }
  return [];
}

export function assemble({ lock, root, pnpmWorkspace = {}, yarnrc = {}, ...parts }: ProjectParts): Project {
  const json = root?.json ?? {};
  const known = lock?.manager ?? declaredManager(json) ?? parts.manager ?? null;
  const catalogs = readCatalogs(lock?.catalogs, json.workspaces, json, yarnrc, pnpmWorkspace);
  const overrides = readOverrides(json, pnpmWorkspace, known, catalogs);
  const manager =
    known ?? (json.pnpm ? "pnpm" : json.resolutions && !json.overrides ? "yarn-classic" : "npm");
  const onDisk = new Set(root?.members.map(({ folder }) => folder));
  // A workspace that only the lock file knows still has its packages there.
  const members = [
    ...(root?.members ?? []),
    ...(lock?.members ?? []).filter(({ folder }) => !onDisk.has(folder)),
  ];
  checkEntryCount(members.reduce((count, { manifest }) => count + manifest.declared.size, 0));
  if (overrides.length > MAX_OVERRIDES)
    throw new InputError(`A project may have up to ${formatCount(MAX_OVERRIDES)} overrides.`);
  const workspaces = new Map(
    members.flatMap((member) =>
      member.folder ? [[workspaceOf(member)?.name ?? "", member.manifest.version]] : [],
    ),
  );
  const overridden = new Set(overrides.map(({ name }) => name));
  const gaps = lock ? lockGaps(lock, workspaces, overrides) : [];

  function isWorkspace({ name, package: target, range }: Dependency): boolean {
    const version = workspaces.get(name);
    if (version === undefined || target !== name || range === null) return false;
    return version === null || range === "*" || isAffected(version, range);
  }

  function resolve(member: ProjectMember, name: string, { spec, kind }: Declaration): ProjectDependency {
    const asked = parseDependency(name, unpatched(fromCatalog(catalogs, name, spec)));
    const asker = { name: member.manifest.name ?? "", version: member.manifest.version ?? "0.0.0" };
    // Yarn 1 leaves direct dependencies as they are declared.
    const applies = overridden.has(name) && known !== "yarn-classic";
    const forced = applies ? overrideFor(overrides, { name, range: asked.range }, [asker]) : undefined;
    const wanted = forced ? parseDependency(name, forced.spec) : asked;
    const shown = { name, spec: withoutCredentials(spec), kind, workspace: workspaceOf(member) };
    const unlocked = { ...wanted, ...shown, installed: null, id: null };
    const local = { ...unlocked, package: null, range: null };
    const id = lock?.find(member.folder, name, wanted.spec);
    const locked = id ? lock?.graph.packages.get(id) : undefined;
    if (id === WORKSPACE || forced?.spec === "-" || (!locked && isWorkspace(wanted))) return local;
    const isUnderstood = wanted.package !== null || isExternal(wanted.spec);
    // The lock file's own copy of a manifest cannot be out of step with it: what differs there was overridden.
    if (locked && (!onDisk.has(member.folder) || !isUnderstood || answers(locked, wanted))) {
      if (locked.source !== "registry") return { ...local, installed: locked.version, id: locked.id };
      const range = locked.name === wanted.package ? wanted.range : locked.version;
      return { ...shown, package: locked.name, range, installed: locked.version, id: locked.id };
    }
    if (!isUnderstood) gaps.push(unknownProtocol(name, wanted.spec));
    // Not every manager installs the project's own peers.
    else if (lock && kind !== "peer" && (locked || !/^(?:workspace|link):/.test(wanted.spec))) {
      const has = locked ? `has ${locked.version ?? "another source"}` : "lacks it";
      const file = `${member.folder && `${member.folder}/`}package.json`;
      gaps.push(
        stale(
          name,
          `${file} asks for ${quote(withoutCredentials(wanted.spec))}, and the lock file ${has}.`,
          manager,
        ),
      );
    }
    return unlocked;
  }

  const dependencies = members
    .flatMap((member) => [...member.manifest.declared].map(([name, each]) => resolve(member, name, each)))
    .sort((a, b) => compareText(a.name, b.name));
  if (
    new Set(dependencies.map((each) => each.id ?? `${each.name} ${each.spec}`)).size > PROJECT_LIMITS.direct
  ) {
    throw new InputError(
      `A project may have up to ${formatCount(PROJECT_LIMITS.direct)} direct dependencies and ${formatCount(PROJECT_LIMITS.packages)} packages in all.`,
    );
  }
  const packages = [...(lock?.graph.packages.values() ?? [])];
  for (const { needs } of packages) needs.sort((a, b) => compareText(a.id, b.id));
  return {
    name: root?.members[0]?.manifest.name ?? lock?.name ?? null,
    source: lock ? "lockfile" : "manifest",
    manager,
    hasWorkspaces: workspaces.size > 0,
    node: textOrNull(objectOrEmpty(json.engines).node),
    dependencies,
    packages,
    overrides: overrides.map((each) => ({ ...each, spec: withoutCredentials(each.spec) })),
    scopeHosts: [],
    gaps,
    notes: lock && root ? leftoverNotes(lock, members) : lock?.caveat ? [lock.caveat] : [],
  };
}
