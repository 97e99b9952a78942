// What npm would install, for one package or for a project with no lock file. It reads no tarball unless npm must.
import { type InstallNode, pathTo, planInstall } from "../../model/install/install.ts";
import { type Installable, needsOf } from "../../model/install/installable.ts";
import { readOverrides } from "../../model/install/overrides.ts";
import { found, type Lookup, mapLookup } from "../../model/lookup.ts";
import { type Advisory, worstFirst } from "../../model/package/advisory.ts";
import { isPackageName } from "../../model/package/names.ts";
import type { Manifest } from "../../model/package/package.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { inBackground } from "../resources/background.ts";
import { defineResource, load } from "../resources/resource.ts";
import { readStored } from "../resources/stored.ts";
import { loadAdvisories, type Pinned } from "./advisories.ts";
import { type Details, RegistrySource } from "./install-source.ts";
import type { PackageVersion } from "./record.ts";

export type InstalledPackage = InstallNode & Details;

export interface ResolvedInstall {
  nodes: InstalledPackage[];
  /** Distinct needs that could not be followed, so that `nodes` may lack some packages. */
  unresolved: number;
  /** An upstream did not answer, so asking again may tell more. */
  partial: boolean;
  /** npm stops with ERESOLVE, because peers conflict. */
  refused: boolean;
}

type Member = { name: string } & Pick<Manifest, "version" | "dependencies" | "optionalPeers">;

export interface InstallRoot extends Member {
  /** As in package.json. */
  overrides?: unknown;
  workspaces?: Member[];
}

const NO_DETAILS: Details = { bytes: null, licenses: null, deprecated: false };

/** `nodes[0]` is the root, and its workspaces follow. Calls that share a `withMemoizedLoads` context share their picks. */
export async function resolveInstall(
  ctx: Context,
  root: InstallRoot,
  { dev = false } = {},
): Promise<ResolvedInstall> {
  const local = (member: Member, origin: Installable["origin"]): Installable => ({
    name: member.name,
    version: member.version,
    origin,
    needs: needsOf(member, dev),
    bundles: [],
    hasShrinkwrap: false,
    fits: true,
  });
  const source = new RegistrySource({ ...ctx, loaded: ctx.loaded ?? new Map() });
  const project = {
    package: local(root, "project"),
    workspaces: (root.workspaces ?? []).map((member) => local(member, "workspace")),
    overrides: root.overrides ? readOverrides(root.overrides, needsOf(root, true)) : null,
  };
  const { nodes, refused } = await planInstall(project, source);
  const failed = nodes.flatMap(({ edges }) => edges.filter(({ failure }) => failure));
  return {
    nodes: nodes.map((node) => ({
      ...node,
      ...(source.details.get(`${node.origin} ${node.name}@${node.version}`) ?? NO_DETAILS),
    })),
    unresolved: new Set(failed.map(({ name, spec }) => `${name}@${spec}`)).size,
    partial: failed.some(({ failure }) => failure?.reason === "unavailable"),
    refused,
  };
}

/** As `npm install name@version` in an empty project, which is then left out. */
async function installAlone(
  ctx: Context,
  { record: { name }, manifest }: PackageVersion,
): Promise<ResolvedInstall | null> {
  const dependencies = {
    prod: [[name, manifest.version] as [string, string]],
    optional: [],
    peer: [],
    dev: [],
  };
  const install = await resolveInstall(ctx, { name: "", version: "", dependencies, optionalPeers: [] });
  const shift = (index: number | null): number | null => (index ? index - 1 : null);
  const nodes = install.nodes.slice(1).map((node) => ({
    ...node,
    via: shift(node.via),
    edges: node.edges.map((edge) => ({ ...edge, to: shift(edge.to) })),
  }));
  return nodes.length > 0 ? { ...install, nodes } : null;
}

const INSTALL = defineResource<PackageVersion, ResolvedInstall>({
  kind: jsonKind("install"),
  upstream: "registry",
  subject: ({ record }) => record.name,
  part: ({ manifest }) => manifest.version,
  maxAgeMs: (ctx, install) => (!install || install.partial ? 0 : slowRefreshMs(ctx)),
  // Its requests queue as background work, so that a large tree holds up nobody's page.
  fetch: (ctx, version) => installAlone({ ...inBackground(ctx), loaded: ctx.loaded }, version),
});

/** `nodes[0]` is the package itself. */
export const loadInstall = (ctx: Context, version: PackageVersion): Promise<Lookup<ResolvedInstall>> =>
  load(ctx, INSTALL, version);

/** Whatever its age. `null` unless it has been resolved. */
export async function storedInstall(
  ctx: Context,
  version: PackageVersion,
): Promise<Lookup<ResolvedInstall> | null> {
  const stored = await readStored(ctx, INSTALL, version);
  return stored?.value ? found(stored.value, stored.fetchedAt) : null;
}

export interface TreeAdvisory extends Pinned {
  advisory: Advisory;
  /** As `name@version`, from a direct dependency down to the package. Empty for the root itself. */
  path: string[];
}

export interface InstallAudit {
  /** Worst first. A version that is installed twice is listed once. */
  advisories: TreeAdvisory[];
  /** The indexes of the nodes whose advisories could not be read. */
  unaudited: number[];
  partial: boolean;
}

export async function auditInstall(ctx: Context, nodes: readonly InstallNode[]): Promise<InstallAudit> {
  const pins = nodes.map(({ name, version }) => (isPackageName(name) ? { name, version } : null));
  const advisoriesOf = await loadAdvisories(
    ctx,
    pins.filter((pin) => pin !== null),
  );
  const audit: InstallAudit = { advisories: [], unaudited: [], partial: false };
  const seen = new Set<string>();
  for (const [index, pin] of pins.entries()) {
    const lookup = pin && advisoriesOf(pin);
    audit.partial ||= lookup?.status === "unavailable";
    if (lookup?.status !== "found" || lookup.refreshFailure) audit.unaudited.push(index);
    if (pin && lookup?.status === "found" && !seen.has(`${pin.name}@${pin.version}`)) {
      seen.add(`${pin.name}@${pin.version}`);
      audit.advisories.push(
        ...lookup.value.map((advisory) => ({ ...pin, advisory, path: pathTo(nodes, index) })),
      );
    }
  }
  audit.advisories.sort((a, b) => worstFirst(a.advisory, b.advisory));
  return audit;
}

export interface DependencyAudit {
  advisories: TreeAdvisory[];
  /** The packages that it brings along. */
  packages: number;
  /** Those of them that were not audited, and the needs that were not resolved. */
  unchecked: number;
}

/** The advisories in everything that a version brings along. */
export async function auditDependencies(
  ctx: Context,
  install: Lookup<ResolvedInstall>,
): Promise<Lookup<DependencyAudit>> {
  if (install.status !== "found") return install;
  const { advisories, unaudited } = await auditInstall(ctx, install.value.nodes);
  return mapLookup(install, ({ nodes, unresolved }) => ({
    advisories: advisories.filter(({ path }) => path.length > 0),
    packages: nodes.length - 1,
    unchecked: unresolved + unaudited.filter((index) => index > 0).length,
  }));
}
