// Adds to a project's graph what a fresh install picks for the dependencies that no lock file pins.

import { isExternal, withoutCredentials } from "../../formats/project/lockfiles/lock.ts";
import { causeOf, type Lookup } from "../../model/lookup.ts";
import { parseDependency } from "../../model/package/dependency.ts";
import type { PackageName } from "../../model/package/names.ts";
import { satisfies } from "../../model/package/versions.ts";
import { byId } from "../../model/project/graph.ts";
import { overrideFor } from "../../model/project/overrides.ts";
import { PROJECT_LIMITS, type RegistryPackage } from "../../model/project/project.ts";
import type { Need } from "../../model/project/release-index.ts";
import { formatCount } from "../../model/text/format.ts";
import { compareText } from "../../model/text/order.ts";
import type { Facts, Inspection } from "./inspection.ts";

interface Request {
  need: Need;
  /** From a direct dependency down to the package that asks. */
  ancestors: RegistryPackage[];
}

export const unresolvedKey = ({
  package: name,
  range,
}: {
  package: string | null;
  range: string | null;
}): string => `${name}@${range}`;

/** Each range gets its newest version. A manager may share an older one instead, which only a lock file can tell. */
export async function addFreshInstall(inspection: Inspection): Promise<void> {
  const { project, namesakes } = inspection;
  const locked = byId(project);
  const added = new Map<string, RegistryPackage>();
  const versions = new Map<string, RegistryPackage[]>();
  const visited = new Set<string>();
  const picks = new Map<string, Promise<Lookup<Facts>>>();
  const narrowing = new Set(project.overrides.flatMap(({ parent }) => (parent?.deep ? [parent.name] : [])));
  let queue: Request[] = [];

  function install(
    name: PackageName,
    lookup: Lookup<Facts> & { status: "found" },
    above: RegistryPackage[],
  ): string {
    const { version, needs } = lookup.value;
    const id = `${name}@${version}`;
    if (locked.has(id)) return id;
    const facts = { hosts: [], integrity: null, license: null, patched: false };
    const each = added.get(id) ?? { source: "registry", id, name, version, ...facts, needs: [] };
    if (!added.has(id)) {
      added.set(id, each);
      versions.set(name, [...(versions.get(name) ?? []), each]);
      project.packages.push(each);
      inspection.setFacts(id, lookup);
    }
    // Below a package that an override names, the same version may come to other dependencies.
    const visit = [
      id,
      ...new Set(above.flatMap((parent) => (narrowing.has(parent.name) ? [parent.id] : []))),
    ].join(" ");
    if (!visited.has(visit)) queue.push(...needs.map((need) => ({ need, ancestors: [...above, each] })));
    visited.add(visit);
    return id;
  }

  function pick(name: PackageName, range: string): Promise<Lookup<Facts>> {
    const key = `${name}@${range}`;
    if (!picks.has(key)) picks.set(key, inspection.pick(name, range));
    return picks.get(key) as Promise<Lookup<Facts>>;
  }

  /** Resolves to what to do with the answer, which is done in the order of the requests so that it is repeatable. */
  async function resolve({ need: [name, spec, kind], ancestors }: Request): Promise<() => void> {
    const parent = ancestors.at(-1) as RegistryPackage;
    const asked = parseDependency(name, spec);
    const forced = overrideFor(project.overrides, { name, range: asked.range }, ancestors);
    const { package: target, range, spec: wanted } = forced ? parseDependency(name, forced.spec) : asked;
    const link = (id: string): void => {
      if (!parent.needs.some((edge) => edge.name === name && edge.id === id))
        parent.needs.push({ name, range: spec, id });
    };
    if (wanted === "-") return () => {};
    if (!target || !range) {
      const origin = withoutCredentials(wanted);
      const id = `${name}@${origin}`;
      if (!isExternal(wanted))
        return () =>
          inspection.addGap({
            name,
            reason: "protocol",
            text: `${parent.id} asks for it in a way that is not understood.`,
          });
      return () => {
        if (!locked.has(id) && !visited.has(id))
          project.packages.push({ source: "external", id, name, version: null, origin, needs: [] });
        visited.add(id);
        link(id);
      };
    }
    const refusal = namesakes.refusal(target);
    if (refusal) return () => inspection.addGap({ name: target, reason: "private", text: refusal });
    const shared = kind === "peer" && versions.get(target)?.find(({ version }) => satisfies(version, range));
    if (shared) return () => link(shared.id);
    const lookup = await pick(target, range);
    if (lookup.status === "found") return () => link(install(target, lookup, ancestors));
    if (lookup.status === "missing" && kind === "optional") return () => {};
    return () => inspection.addGap({ name: target, reason: "unavailable", text: causeOf(lookup) });
  }

  const unlocked = project.dependencies.filter(
    ({ id, package: name }) => !id && name && !namesakes.refusal(name),
  );
  await inspection.each(unlocked, async (dependency) => {
    const name = dependency.package as PackageName;
    const lookup = await inspection.pickInFull(name, dependency.range ?? "*");
    if (lookup.status !== "found") return void inspection.unresolved.set(unresolvedKey(dependency), lookup);
    // A peer that the lock file leaves out is for the project's users to install, with whatever it needs.
    const isLeftOut = dependency.kind === "peer" && project.source === "lockfile";
    dependency.id = install(
      name,
      isLeftOut ? { ...lookup, value: { ...lookup.value, needs: [] } } : lookup,
      [],
    );
  });
  const order = ({ ancestors, need }: Request): string => `${ancestors[0]?.id} ${need[0]}`;
  queue.sort((a, b) => compareText(order(a), order(b)));
  while (queue.length > 0) {
    if (visited.size + locked.size > PROJECT_LIMITS.packages) {
      const text = `A fresh install would hold more than ${formatCount(PROJECT_LIMITS.packages)} packages.`;
      return inspection.addGap({ name: "package.json", reason: "lock-file", text });
    }
    const level = queue;
    queue = [];
    for (const apply of await inspection.each(level, resolve)) apply();
  }
}
