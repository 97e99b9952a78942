// Resolves everything that installing a version brings with it.

import pMap from "p-map";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import { type Advisory, worstFirst } from "../../model/package/advisory.ts";
import type { Manifest } from "../../model/package/package.ts";
import { satisfies } from "../../model/package/versions.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, slowRefreshMs, withOneLoadEach } from "../context.ts";
import { inBackground } from "../resources/background.ts";
import { defineResource, load } from "../resources/resource.ts";
import { readStored } from "../resources/stored.ts";
import { loadAdvisories, type Pinned } from "./advisories.ts";
import { measureTarball } from "./contents.ts";
import { dependenciesOf } from "./dependencies.ts";
import { loadVersion, type PackageVersion } from "./record.ts";

const MAX_PACKAGES = 3000;
const AT_ONCE = 12;
const MOST_MEASURED = 300;
const HEAVIEST_SHOWN = 8;

export interface Tree {
  /** The package itself included. */
  packages: number;
  bytes: number;
  /** Dependencies that are bundled, not from the registry or could not be read, so that every figure is a lower bound. */
  unresolved: number;
  /** Packages whose size neither the registry nor the tarball gave. */
  unsized: number;
  /** Packages whose advisories could not be read. */
  unaudited: number;
  /** An upstream did not answer, so asking again may tell more. */
  partial: boolean;
  licenses: { license: string; packages: number }[];
  advisories: (Pinned & { advisory: Advisory })[];
  heaviest: (Pinned & { bytes: number })[];
}

type Node = Pinned & PackageVersion;

const nodeOf = ({ record, manifest }: PackageVersion): Node => ({
  name: record.name,
  version: manifest.version,
  record,
  manifest,
});

type Edge = ReturnType<typeof dependenciesOf>[number];

/** As npm installs: peers too, unless optional. What is bundled comes in the tarball, not from the registry. */
const installedBy = (manifest: Manifest): Edge[] =>
  dependenciesOf(manifest, ["prod", "optional", "peer"])
    .filter(({ name, kind }) => !(kind === "peer" && manifest.optionalPeers.includes(name)))
    .map((edge) => (manifest.bundled.includes(edge.name) ? { ...edge, package: null } : edge));

const requestOf = ({ package: name, range }: Edge): string => `${name}@${range}`;

/** Asks once for each name and range, and for no more than `most`. */
async function lookUp(
  ctx: Context,
  edges: readonly Edge[],
  most: number,
): Promise<Map<string, Lookup<PackageVersion>>> {
  const specs = new Map(
    edges.flatMap((edge) =>
      edge.package ? [[requestOf(edge), { name: edge.package, wanted: edge.range }]] : [],
    ),
  );
  return new Map(
    await pMap(
      [...specs].slice(0, most),
      async ([key, spec]) => [key, await loadVersion(ctx, spec)] as const,
      { concurrency: AT_ONCE },
    ),
  );
}

/** Level by level, reusing a version already picked where it fits, as npm's de-duplication does. */
async function walk(
  ctx: Context,
  root: Node,
): Promise<{ nodes: Node[]; unresolved: number; partial: boolean }> {
  const nodes = [root];
  const versions = new Map<string | null, string[]>([[root.name, [root.version]]]);
  const isMet = ({ package: name, range }: Edge): boolean =>
    versions.get(name)?.some((version) => satisfies(version, range ?? "")) ?? false;
  const unresolved = new Set<string>();
  let partial = false;
  for (let level = [root]; level.length > 0; ) {
    const edges = level.flatMap((node) => installedBy(node.manifest)).filter((edge) => !isMet(edge));
    const lookups = await lookUp(ctx, edges, MAX_PACKAGES - nodes.length);
    level = [];
    for (const edge of edges) {
      if (isMet(edge)) continue;
      const lookup = lookups.get(requestOf(edge));
      if (lookup?.status !== "found") {
        unresolved.add(`${edge.name}@${edge.spec}`);
        partial ||= lookup?.status === "unavailable";
        continue;
      }
      const { record, manifest } = lookup.value;
      const picked = versions.get(record.name) ?? [];
      if (picked.includes(manifest.version) || (edge.kind === "optional" && !manifest.fitsLinux)) continue;
      versions.set(record.name, [...picked, manifest.version]);
      level.push(nodeOf(lookup.value));
    }
    nodes.push(...level);
  }
  return { nodes, unresolved: unresolved.size, partial };
}

function countLicenses(nodes: readonly Node[]): Tree["licenses"] {
  const counts = new Map<string, number>();
  for (const { manifest } of nodes) {
    const license = manifest.licenses.join(" OR ") || "None stated";
    counts.set(license, (counts.get(license) ?? 0) + 1);
  }
  return [...counts]
    .map(([license, packages]) => ({ license, packages }))
    .sort((a, b) => b.packages - a.packages);
}

/** Mirrors and private registries give no sizes, nor does the public one for old versions. Their tarballs do. */
async function weigh(
  ctx: Context,
  nodes: readonly Node[],
): Promise<{ sized: Tree["heaviest"]; partial: boolean }> {
  const unsized = nodes.filter(({ manifest }) => manifest.unpackedSize === null).slice(0, MOST_MEASURED);
  const measured = new Map(
    await pMap(unsized, async (node) => [node, await measureTarball(ctx, node)] as const, {
      concurrency: AT_ONCE,
    }),
  );
  const sized = nodes.flatMap((node) => {
    const bytes = node.manifest.unpackedSize ?? foundValue(measured.get(node));
    return bytes === null ? [] : [{ name: node.name, version: node.version, bytes }];
  });
  return { sized, partial: [...measured.values()].some(({ status }) => status === "unavailable") };
}

async function resolveTree(ctx: Context, root: PackageVersion): Promise<Tree> {
  const { nodes, unresolved, partial } = await walk(ctx, nodeOf(root));
  const pins = nodes.map(({ name, version }) => ({ name, version }));
  const [advisoriesOf, { sized, partial: sizesPartial }] = await Promise.all([
    loadAdvisories(ctx, pins),
    weigh(ctx, nodes),
  ]);
  const audits = pins.map((pin) => ({ pin, lookup: advisoriesOf(pin) }));
  return {
    packages: nodes.length,
    bytes: sized.reduce((sum, { bytes }) => sum + bytes, 0),
    unresolved,
    unsized: nodes.length - sized.length,
    unaudited: audits.filter(({ lookup }) => lookup.status !== "found").length,
    partial: partial || sizesPartial || audits.some(({ lookup }) => lookup.status === "unavailable"),
    licenses: countLicenses(nodes),
    advisories: audits
      .flatMap(({ pin, lookup }) =>
        lookup.status === "found" ? lookup.value.map((advisory) => ({ ...pin, advisory })) : [],
      )
      .sort((a, b) => worstFirst(a.advisory, b.advisory)),
    heaviest: sized.sort((a, b) => b.bytes - a.bytes).slice(0, HEAVIEST_SHOWN),
  };
}

const TREE = defineResource<PackageVersion, Tree>({
  kind: jsonKind("tree"),
  upstream: "registry",
  subject: ({ record }) => record.name,
  part: ({ manifest }) => manifest.version,
  maxAgeMs: (ctx, tree) => (tree?.partial ? 0 : slowRefreshMs(ctx)),
  // Its requests queue as background work, so that a large tree holds up nobody's page.
  fetch: (ctx, version) => resolveTree(withOneLoadEach(inBackground(ctx)), version),
});

export const loadTree = (ctx: Context, version: PackageVersion): Promise<Lookup<Tree>> =>
  load(ctx, TREE, version);

export const hasTree = async (ctx: Context, version: PackageVersion): Promise<boolean> =>
  (await readStored(ctx, TREE, version)) !== null;
