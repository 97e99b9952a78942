// Everything that installing a version brings with it, with each package's size, licence and advisories.
import pMap from "p-map";
import { found, foundValue, type Lookup } from "../../model/lookup.ts";
import { isPackageName } from "../../model/package/names.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { inBackground } from "../resources/background.ts";
import { sourceFailed } from "../resources/failures.ts";
import { defineResource, load } from "../resources/resource.ts";
import { readStored } from "../resources/stored.ts";
import { measureTarball } from "./contents.ts";
import { loadFileFacts } from "./file-facts.ts";
import { auditInstall, type InstalledPackage, loadInstall, type TreeAdvisory } from "./install.ts";
import { loadVersion, type PackageVersion } from "./record.ts";

const AT_ONCE = 12;
const MOST_READ = 300;
const HEAVIEST_SHOWN = 8;

export type TreeNode = Omit<InstalledPackage, "dev"> & {
  /** Whether its advisories could be read. */
  audited: boolean;
};

export interface Tree {
  /** Each name and version once, the package itself included. */
  packages: number;
  /** On disk: a version that npm must install twice counts twice. */
  bytes: number;
  /** Dependencies that are not from the registry or could not be read, so that every figure is a lower bound. */
  unresolved: number;
  /** Packages whose size neither the registry nor the tarball gave. */
  unsized: number;
  /** Packages whose advisories could not be read. */
  unaudited: number;
  /** An upstream did not answer, so asking again may tell more. */
  partial: boolean;
  /** npm stops with ERESOLVE, because peers conflict. */
  refused: boolean;
  licenses: { license: string; packages: number }[];
  advisories: TreeAdvisory[];
  heaviest: { name: string; version: string; bytes: number }[];
  /** The package itself first. Empty in a tree that format 1 stored. */
  nodes: TreeNode[];
}

export const licenseOf = ({ licenses }: Pick<TreeNode, "licenses">): string =>
  licenses === null ? "Unknown" : licenses.join(" OR ") || "None stated";

export const distinctVersions = (nodes: readonly TreeNode[]): TreeNode[] => [
  ...new Map(nodes.map((node) => [`${node.name}@${node.version}`, node])).values(),
];

function countLicenses(nodes: readonly TreeNode[]): Tree["licenses"] {
  const counts = new Map<string, number>();
  for (const license of nodes.map(licenseOf)) counts.set(license, (counts.get(license) ?? 0) + 1);
  return [...counts]
    .map(([license, packages]) => ({ license, packages }))
    .sort((a, b) => b.packages - a.packages);
}

/** Mirrors and private registries give no sizes, and some no licences. The tarballs do. */
async function fillFromTarballs(
  ctx: Context,
  nodes: readonly InstalledPackage[],
): Promise<{ nodes: InstalledPackage[]; partial: boolean }> {
  const lacking = new Set(
    nodes.filter(({ bytes, licenses }) => bytes === null || licenses === null).slice(0, MOST_READ),
  );
  let partial = false;
  async function fill(node: InstalledPackage): Promise<InstalledPackage> {
    const { name, bytes, licenses } = node;
    if (!lacking.has(node) || !isPackageName(name)) return node;
    const version = foundValue(await loadVersion(ctx, { name, wanted: node.version }));
    if (!version) return node;
    const size = bytes === null ? await measureTarball(ctx, version) : null;
    const facts = licenses === null ? await loadFileFacts(ctx, version) : null;
    partial ||= size?.status === "unavailable" || facts?.status === "unavailable";
    return {
      ...node,
      bytes: bytes ?? foundValue(size),
      licenses: licenses ?? foundValue(facts)?.licenses ?? null,
    };
  }
  return { nodes: await pMap(nodes, fill, { concurrency: AT_ONCE }), partial };
}

/** A tarball's size includes what it bundles, which would otherwise count twice. */
function withOwnSizes(nodes: readonly InstalledPackage[]): InstalledPackage[] {
  const bundled = nodes.filter(({ origin }) => origin === "bundled");
  return nodes.map((node) => {
    if (node.origin === "bundled" || node.bytes === null) return node;
    const inside = bundled.filter(({ location }) => location.startsWith(`${node.location}/`));
    const isOwn = ({ location }: InstalledPackage): boolean =>
      !nodes.some(
        (other) =>
          other.origin !== "bundled" &&
          other.location.length > node.location.length &&
          location.startsWith(`${other.location}/`),
      );
    return {
      ...node,
      bytes: Math.max(
        inside.filter(isOwn).reduce((rest, { bytes }) => rest - (bytes ?? 0), node.bytes),
        0,
      ),
    };
  });
}

async function describeTree(ctx: Context, root: PackageVersion): Promise<Tree | null> {
  const install = await loadInstall(ctx, root);
  if (install.status === "unavailable") throw sourceFailed(install);
  if (install.status !== "found") return null;
  const { unresolved, refused } = install.value;
  const [audit, filled] = await Promise.all([
    auditInstall(ctx, install.value.nodes),
    fillFromTarballs(ctx, install.value.nodes),
  ]);
  const unaudited = new Set(audit.unaudited);
  const nodes = withOwnSizes(filled.nodes).map(({ dev: _, ...node }, index) => ({
    ...node,
    audited: !unaudited.has(index),
  }));
  const versions = distinctVersions(nodes);
  const sized = versions.flatMap(({ name, version, bytes }) =>
    bytes === null ? [] : [{ name, version, bytes }],
  );
  return {
    packages: versions.length,
    bytes: nodes.reduce((sum, { bytes }) => sum + (bytes ?? 0), 0),
    unresolved,
    unsized: versions.length - sized.length,
    unaudited: versions.filter(({ audited }) => !audited).length,
    partial: install.value.partial || filled.partial || audit.partial,
    refused,
    licenses: countLicenses(versions),
    advisories: audit.advisories,
    heaviest: sized.sort((a, b) => b.bytes - a.bytes).slice(0, HEAVIEST_SHOWN),
    nodes,
  };
}

const TREE = defineResource<PackageVersion, Tree>({
  kind: jsonKind("tree", {
    shape: 2,
    upgrade: (old: Tree | null) =>
      old && {
        ...old,
        refused: false,
        nodes: [],
        advisories: old.advisories.map((each) => ({ ...each, path: [] })),
      },
  }),
  upstream: "registry",
  subject: ({ record }) => record.name,
  part: ({ manifest }) => manifest.version,
  // The install behind it lasts longer. This is what keeps its advisories as fresh as the overview's.
  maxAgeMs: (ctx, tree) => (tree?.partial ? 0 : ctx.settings.refreshMs),
  fetch: (ctx, version) => describeTree({ ...inBackground(ctx), loaded: ctx.loaded ?? new Map() }, version),
});

export const loadTree = (ctx: Context, version: PackageVersion): Promise<Lookup<Tree>> =>
  load(ctx, TREE, version);

/** Whatever its age. `null` unless it has been resolved. */
export async function storedTree(ctx: Context, version: PackageVersion): Promise<Lookup<Tree> | null> {
  const stored = await readStored(ctx, TREE, version);
  return stored?.value ? found(stored.value, stored.fetchedAt) : null;
}
