// Gathers the advisories in a fresh install of each package, and the bump that clears each one.
import pMap from "p-map";
import {
  type Carrier,
  type Exposure,
  type InstallEvidence,
  weakest,
} from "../../model/attention/evidence.ts";
import { newestOfEachLine } from "../../model/attention/lines.ts";
import type { InstallNode } from "../../model/install/install.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import { type Advisory, idsOf } from "../../model/package/advisory.ts";
import { isPackageName, type PackageName } from "../../model/package/names.ts";
import { isLower } from "../../model/package/versions.ts";
import type { Context } from "../context.ts";
import { loadAdvisories, type Pinned } from "../package/advisories.ts";
import { loadInstall, type ResolvedInstall } from "../package/install.ts";
import { loadPackage, loadReleases, loadVersion } from "../package/record.ts";
import { writeStored } from "../resources/stored.ts";
import { coverageOf, INSTALL_EVIDENCE, INSTALLED, REGISTRY_EVIDENCE, storedValues } from "./evidence.ts";

const AT_ONCE = 4;
/** Of the lines above a dependency's, this many are tried, and then its newest. */
const NEAREST_LINES = 3;

const pinsAmong = (nodes: readonly InstallNode[]): Pinned[] => [
  ...new Map(
    nodes.flatMap(({ name, version }) =>
      isPackageName(name) ? [[`${name}@${version}`, { name, version }] as const] : [],
    ),
  ).values(),
];

async function installOf(ctx: Context, { name, version }: Pinned): Promise<Lookup<ResolvedInstall>> {
  const lookup = await loadVersion(ctx, { name, wanted: version });
  return lookup.status === "found" ? loadInstall(ctx, lookup.value) : lookup;
}

/** Every direct dependency from which one of `targets` is reached, since a bump of one alone would not clear it. */
function carriersOf(nodes: readonly InstallNode[], targets: ReadonlySet<InstallNode>): Pinned[] {
  const needsOf = (node: InstallNode | undefined): InstallNode[] =>
    node?.edges.flatMap(({ to }) => (to ? (nodes[to] ?? []) : [])) ?? [];
  function reaches(start: InstallNode): boolean {
    const seen = new Set([start]);
    for (const node of seen) {
      if (targets.has(node)) return true;
      for (const next of needsOf(node)) seen.add(next);
    }
    return false;
  }
  return pinsAmong(needsOf(nodes[0]).filter(reaches));
}

async function findFix(
  ctx: Context,
  carrier: Pinned,
  name: PackageName,
  advisory: Advisory,
): Promise<Carrier["fixedIn"]> {
  const record = foundValue(await loadPackage(ctx, carrier.name));
  const releases = record && foundValue(await loadReleases(ctx, record));
  if (!releases) return undefined;
  const above = newestOfEachLine(releases)
    .filter(({ version, deprecated }) => !deprecated && isLower(carrier.version, version))
    .reverse();
  const ids = idsOf(advisory);
  for (const { version } of new Set([...above.slice(0, NEAREST_LINES), ...above.slice(-1)])) {
    const install = foundValue(await installOf(ctx, { name: carrier.name, version }));
    if (!install || install.partial) return undefined;
    const suspects = pinsAmong(install.nodes).filter((pin) => pin.name === name);
    const lookups = suspects.map(await loadAdvisories(ctx, suspects));
    if (lookups.some(({ status }) => status !== "found")) return undefined;
    const isSame = (other: Advisory): boolean => idsOf(other).some((id) => ids.includes(id));
    if (!lookups.some((lookup) => foundValue(lookup)?.some(isSame))) return version;
  }
  return null;
}

/** Gives the packages whose tree could not be read in full. */
type InstallReader = (names: readonly PackageName[]) => Promise<PackageName[]>;

/** The fixes that one reader finds are shared between packages. `ctx` shares their records. */
export function createInstallReader(ctx: Context): InstallReader {
  const fixes = new Map<string, Promise<Carrier["fixedIn"]>>();

  async function withFix(carrier: Pinned, name: PackageName, advisory: Advisory): Promise<Carrier> {
    const key = `${carrier.name}@${carrier.version} ${name} ${advisory.id}`;
    const fix = fixes.get(key) ?? findFix(ctx, carrier, name, advisory);
    fixes.set(key, fix);
    return { ...carrier, fixedIn: await fix };
  }

  async function exposuresIn(
    nodes: readonly InstallNode[],
    advisoriesOf: (pin: Pinned) => Lookup<Advisory[]>,
  ): Promise<Exposure[]> {
    const affected = new Map<string, { pin: Pinned; advisory: Advisory; targets: Set<InstallNode> }>();
    for (const node of nodes.slice(1)) {
      for (const pin of pinsAmong([node])) {
        for (const advisory of foundValue(advisoriesOf(pin)) ?? []) {
          const key = `${pin.name} ${idsOf(advisory)[0]}`;
          if (!affected.get(key)?.targets.add(node))
            affected.set(key, { pin, advisory, targets: new Set([node]) });
        }
      }
    }
    return pMap(
      affected.values(),
      async ({ pin, advisory, targets }) => {
        const carriers = await Promise.all(
          carriersOf(nodes, targets).map((each) => withFix(each, pin.name, advisory)),
        );
        return { ...pin, advisory, carriers };
      },
      { concurrency: AT_ONCE },
    );
  }

  return async (names) => {
    const roots = [...(await storedValues(ctx, REGISTRY_EVIDENCE, names))].flatMap(
      ([name, { version, hasDependencies }]) => (version && hasDependencies ? [{ name, version }] : []),
    );
    if (roots.length === 0) return [];
    const trees = await pMap(
      roots,
      async (root) => {
        const lookup = await installOf(ctx, root);
        return { ...root, lookup, pins: pinsAmong(foundValue(lookup)?.nodes.slice(1) ?? []) };
      },
      { concurrency: AT_ONCE },
    );
    const distinct = new Map(
      trees.flatMap(({ pins }) => pins.map((pin) => [`${pin.name}@${pin.version}`, pin])),
    );
    const advisoriesOf = await loadAdvisories(ctx, [...distinct.values()]);
    const evidence = new Map<PackageName, InstallEvidence>();
    for (const { name, version, lookup, pins } of trees) {
      if (lookup.status !== "found") continue;
      const { nodes, partial, unresolved } = lookup.value;
      const resolved = partial ? "stale" : unresolved > 0 ? "partial" : "complete";
      const coverage = weakest(resolved, coverageOf([lookup, ...pins.map(advisoriesOf)]));
      evidence.set(name, {
        version,
        advisories: { value: await exposuresIn(nodes, advisoriesOf), coverage },
      });
    }
    if (!ctx.stopping.aborted && evidence.size > 0) {
      const installed = trees
        .filter(({ name }) => evidence.has(name))
        .map(({ name, pins }) => [name, pins] as const);
      await Promise.all([
        writeStored(ctx, INSTALL_EVIDENCE, evidence),
        writeStored(ctx, INSTALLED, installed),
      ]);
    }
    return roots
      .map(({ name }) => name)
      .filter((name) => (evidence.get(name)?.advisories.coverage ?? "stale") === "stale");
  };
}
