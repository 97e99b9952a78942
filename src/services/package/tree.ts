// Resolves everything that installing a version brings with it.
import { type Advisory, worstFirst } from "../../model/advisory.ts";
import type { Lookup } from "../../model/lookup.ts";
import type { Manifest } from "../../model/package.ts";
import { satisfies } from "../../model/versions.ts";
import { mapLimited } from "../../runtime/waiting.ts";
import { type Address, jsonKind } from "../../store/documents.ts";
import { inBackground } from "../background.ts";
import { type Context, slowRefreshMs, withOneLoadEach } from "../context.ts";
import { briefly, load, plainResource } from "../resource.ts";
import { loadAdvisories, type Pinned } from "./advisories.ts";
import { dependenciesOf } from "./dependencies.ts";
import { loadVersion, type PackageVersion } from "./record.ts";

const MAX_PACKAGES = 3000;
const HEAVIEST_SHOWN = 8;

export interface Tree {
  /** The package itself included. */
  packages: number;
  bytes: number;
  /** Dependencies that could not be resolved, so that every figure is a lower bound. */
  unresolved: number;
  /** Packages whose size the registry does not give. */
  unsized: number;
  /** Packages whose advisories could not be read. */
  unaudited: number;
  licenses: { license: string; packages: number }[];
  advisories: (Pinned & { advisory: Advisory })[];
  heaviest: (Pinned & { bytes: number })[];
}

interface Node extends Pinned {
  manifest: Manifest;
}

const TREE = jsonKind<Tree | null>("tree");

const addressOf = ({ record, manifest }: PackageVersion): Address<Tree | null> => ({
  kind: TREE,
  subject: record.name,
  key: manifest.version,
});

/** As npm installs: peers too, unless optional, and not what is bundled in the tarball. */
const installedBy = (manifest: Manifest): ReturnType<typeof dependenciesOf> =>
  dependenciesOf(manifest, ["prod", "optional", "peer"]).filter(
    ({ name, kind }) =>
      !manifest.bundled.includes(name) && !(kind === "peer" && manifest.optionalPeers.includes(name)),
  );

/** Level by level, reusing a version already picked where it fits, as npm's de-duplication does. */
async function walk(ctx: Context, root: Node): Promise<{ nodes: Node[]; unresolved: number }> {
  const nodes = [root];
  const versions = new Map<string | null, string[]>([[root.name, [root.version]]]);
  const isMet = (name: string | null, range: string | null): boolean =>
    versions.get(name)?.some((version) => satisfies(version, range ?? "")) ?? false;
  const unresolved = new Set<string>();
  for (let level = [root]; level.length > 0; ) {
    const wanted = level
      .flatMap((node) => installedBy(node.manifest))
      .filter((each) => !isMet(each.package, each.range));
    const room = Math.max(MAX_PACKAGES - nodes.length, 0);
    const lookups = await mapLimited(
      wanted.slice(0, room),
      12,
      async ({ package: name, range }) => name && loadVersion(ctx, { name, wanted: range }),
    );
    level = [];
    for (const [index, { name, package: target, range, spec, kind }] of wanted.entries()) {
      const lookup = lookups[index];
      if (isMet(target, range)) continue;
      if (lookup?.status !== "found") {
        unresolved.add(`${name}@${spec}`);
        continue;
      }
      const { record, manifest } = lookup.value;
      if (isMet(target, manifest.version) || (kind === "optional" && !manifest.fitsLinux)) continue;
      versions.set(target, [...(versions.get(target) ?? []), manifest.version]);
      level.push({ name: record.name, version: manifest.version, manifest });
    }
    nodes.push(...level);
  }
  return { nodes, unresolved: unresolved.size };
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

async function resolveTree(ctx: Context, { record, manifest }: PackageVersion): Promise<Tree> {
  const { nodes, unresolved } = await walk(ctx, { name: record.name, version: manifest.version, manifest });
  const pins = nodes.map(({ name, version }) => ({ name, version }));
  const advisoriesOf = await loadAdvisories(ctx, pins);
  const audits = pins.map((pin) => ({ pin, lookup: advisoriesOf(pin) }));
  const sized = nodes.flatMap(({ name, version, manifest: { unpackedSize } }) =>
    unpackedSize === null ? [] : [{ name, version, bytes: unpackedSize }],
  );
  return {
    packages: nodes.length,
    bytes: sized.reduce((sum, { bytes }) => sum + bytes, 0),
    unresolved,
    unsized: nodes.length - sized.length,
    unaudited: audits.filter(({ lookup }) => lookup.status !== "found").length,
    licenses: countLicenses(nodes),
    advisories: audits
      .flatMap(({ pin, lookup }) =>
        lookup.status === "found" ? lookup.value.map((advisory) => ({ ...pin, advisory })) : [],
      )
      .sort((a, b) => worstFirst(a.advisory, b.advisory)),
    heaviest: sized.sort((a, b) => b.bytes - a.bytes).slice(0, HEAVIEST_SHOWN),
  };
}

/** Its requests queue as background work, so that a large tree holds up nobody's page. */
export function loadTree(ctx: Context, version: PackageVersion): Promise<Lookup<Tree>> {
  const resource = plainResource(addressOf(version), 0, (inner) =>
    resolveTree(withOneLoadEach(inBackground(inner)), version),
  );
  return load(ctx, {
    ...resource,
    maxAgeMs: (tree) => (tree?.unresolved ? briefly(ctx) : slowRefreshMs(ctx)),
  });
}

export const hasTree = async (ctx: Context, version: PackageVersion): Promise<boolean> =>
  (await ctx.store.documents.get(addressOf(version))) !== null;
