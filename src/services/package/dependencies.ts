// What each dependency comes to today: its version, and whether it is behind, deprecated or vulnerable.

import pMap from "p-map";
import { foundValue } from "../../model/lookup.ts";
import {
  DEPENDENCY_KINDS,
  type Dependency,
  type DependencyKind,
  parseDependency,
} from "../../model/package/dependency.ts";
import type { Manifest } from "../../model/package/package.ts";
import { lagBehind, upgradeTarget } from "../../model/package/versions.ts";
import { type DependencyCheck, pinsOf } from "../../model/project/dependency-check.ts";
import { type Context, withMemoizedLoads } from "../context.ts";
import { track } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { loadAdvisories } from "./advisories.ts";
import { loadInstall, storedInstall } from "./install.ts";
import { loadPick } from "./pick.ts";
import { loadPackage, type PackageVersion } from "./record.ts";

const AT_ONCE = 12;
const MOST_CHECKED = 500;

/** `installed` is the version in a lock file. */
type Wanted = Dependency & { installed?: string | null };

const unread = <T extends Wanted>(dependency: T, status: DependencyCheck["status"]): T & DependencyCheck => ({
  ...dependency,
  status: dependency.package ? status : "external",
  version: dependency.installed ?? null,
  latest: null,
  lag: null,
  deprecated: null,
  advisories: null,
});

async function checkOne<T extends Wanted>(ctx: Context, dependency: T): Promise<T & DependencyCheck> {
  if (!dependency.package) return unread(dependency, "external");
  const lookup = await loadPick(ctx, {
    name: dependency.package,
    wanted: dependency.installed ?? dependency.range,
  });
  if (lookup.status === "missing") {
    const record = foundValue(await loadPackage(ctx, dependency.package));
    return { ...unread(dependency, "missing"), latest: record?.latest.version ?? null };
  }
  if (lookup.status !== "found") return unread(dependency, "unchecked");
  const { version, deprecated } = lookup.value.manifest;
  const latest = upgradeTarget(lookup.value.record, version);
  return { ...unread(dependency, "checked"), version, latest, deprecated, lag: lagBehind(version, latest) };
}

/** In the order given. What has not arrived by the deadline is `pending`, and goes on loading. */
export async function checkDependencies<T extends Wanted>(
  outer: Context,
  dependencies: readonly T[],
  deadline: Deadline,
): Promise<(T & DependencyCheck)[]> {
  const ctx = withMemoizedLoads(outer);
  const checks = dependencies.map((dependency) => unread(dependency, "pending"));
  const checkAll = async (): Promise<(T & DependencyCheck)[]> => {
    const resolved = await pMap(
      [...dependencies.entries()],
      async ([index, dependency]) => {
        const check = await checkOne(ctx, dependency);
        checks[index] = check.status === "checked" ? { ...check, status: "pending" } : check;
        return check;
      },
      { concurrency: AT_ONCE },
    );
    const advisoriesOf = await loadAdvisories(ctx, pinsOf(resolved));
    return resolved.map((check) => ({
      ...check,
      advisories: foundValue(pinsOf([check]).map(advisoriesOf)[0]),
    }));
  };
  return (await deadline.or(track(ctx, checkAll()), null)) ?? [...checks];
}

export const dependenciesOf = (
  manifest: Manifest,
  kinds: readonly DependencyKind[] = DEPENDENCY_KINDS,
): (Dependency & { kind: DependencyKind })[] =>
  kinds.flatMap((kind) => manifest.dependencies[kind].map((pair) => ({ ...parseDependency(...pair), kind })));

type Row = Wanted & { kind: DependencyKind; bundled: boolean };

/** The tree decides where it is known, and must be known for bundles and a shrinkwrap. `null` while that loads. */
async function installedBy(ctx: Context, version: PackageVersion, deadline: Deadline): Promise<Row[] | null> {
  const { bundled, hasShrinkwrap } = version.manifest;
  const isWanted = bundled.length > 0 || hasShrinkwrap || (await storedInstall(ctx, version));
  const install = isWanted ? await deadline.lookup(loadInstall(ctx, version)) : null;
  if (install?.status === "pending") return null;
  const nodes = foundValue(install)?.nodes ?? [];
  return dependenciesOf(version.manifest).map((dependency) => {
    const edge =
      dependency.kind === "dev" ? undefined : nodes[0]?.edges.find(({ name }) => name === dependency.name);
    const node = nodes[edge?.to ?? -1];
    const isBundled = dependency.kind !== "dev" && bundled.includes(dependency.name);
    return { ...dependency, bundled: isBundled, installed: node?.version };
  });
}

/** Every dependency is listed, but one visit cannot set off requests without end. */
export async function checkManifest(
  ctx: Context,
  version: PackageVersion,
  deadline: Deadline,
): Promise<(DependencyCheck & { kind: DependencyKind; bundled: boolean })[]> {
  const all = await installedBy(ctx, version, deadline);
  if (!all)
    return dependenciesOf(version.manifest).map((each) => unread({ ...each, bundled: false }, "pending"));
  const first = all.slice(0, MOST_CHECKED);
  // Development tools are many and large, and what gets installed should not wait for them.
  const groups = [first.filter(({ kind }) => kind !== "dev"), first.filter(({ kind }) => kind === "dev")];
  const checked = await Promise.all(groups.map((group) => checkDependencies(ctx, group, deadline)));
  return [
    ...checked.flat(),
    ...all.slice(MOST_CHECKED).map((dependency) => unread(dependency, "unchecked")),
  ].map(({ installed, ...check }) =>
    // What the registry has for the range says nothing of a bundled copy that could not be read.
    check.bundled && !installed ? unread(check, "unchecked") : check,
  );
}
