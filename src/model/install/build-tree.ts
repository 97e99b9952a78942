// Builds the node_modules that npm would, by meeting each package's needs in npm's order: shallowest first, then by name.
import { type Edge, Folder } from "./folder.ts";
import { type Failure, type Installable, isFailure, type PackageSource } from "./installable.ts";
import { isInside, type OverrideRule } from "./overrides.ts";
import { byName, PeerGroup } from "./peer-groups.ts";
import { type PlacementEvents, place } from "./place.ts";

const MAX_PACKAGES = 5000;
const MAX_NESTING = 32;
// Conflicting peers can evict each other without end.
const MAX_STEPS = MAX_PACKAGES * 4;

export const PAST_LIMIT: Failure = {
  reason: "limit",
  cause: `The tree is followed no further than ${MAX_PACKAGES.toLocaleString("en")} packages, nested ${MAX_NESTING} deep.`,
};

export interface Project {
  package: Installable;
  workspaces: Installable[];
  overrides: OverrideRule | null;
}

export interface BuiltTree {
  root: Folder;
  /** npm stops with ERESOLVE. The tree is then what `--force` gives. */
  isRefused: boolean;
}

const inOrder = (a: Folder, b: Folder): number =>
  a.location.length - b.location.length ||
  byName(a.location.join("/node_modules/"), b.location.join("/node_modules/"));

function isUnmet(edge: Edge): boolean {
  const { from, to } = edge;
  if (edge.failure || edge.conflicted || from.package.bundles.includes(edge.name)) return false;
  if (to?.isPacked && to.package.origin !== "bundled") return false;
  return to ? !edge.isValid : edge.need.kind !== "optional-peer";
}

const unmetNeedsOf = (folder: Folder): Edge[] => [...folder.edges.values()].filter(isUnmet);

class TreeBuilder implements PlacementEvents {
  isRefused = false;
  #source: PackageSource;
  /** The next to visit is last. */
  #queue: Folder[] = [];
  #queued = new Set<Folder>();
  #unpacked = new Set<Folder>();
  #prefetches: Promise<unknown>[] = [];

  constructor(source: PackageSource) {
    this.#source = source;
  }

  revisit(folder: Folder): void {
    if (this.#queued.has(folder) || folder.isRemoved) return;
    this.#queued.add(folder);
    let [low, high] = [0, this.#queue.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (inOrder(this.#queue[middle] as Folder, folder) > 0) low = middle + 1;
      else high = middle;
    }
    this.#queue.splice(low, 0, folder);
    if (folder.package.hasShrinkwrap) return;
    // A failure here comes up again when the pick is needed.
    for (const { name, spec } of unmetNeedsOf(folder))
      this.#prefetches.push(this.#source.pick(name, spec).catch(() => {}));
  }

  clash({ from, isPeer }: Edge): void {
    this.isRefused ||= from.isTop || (isPeer && from.edgesIn.some((edge) => !edge.isPeer && edge.from.isTop));
  }

  async run(): Promise<void> {
    for (let step = 0, folder = this.#queue.pop(); folder; step++, folder = this.#queue.pop()) {
      this.#queued.delete(folder);
      if (folder.isRemoved) continue;
      const hasRoom = folder.inventory.folders.size < MAX_PACKAGES && folder.location.length < MAX_NESTING;
      if (hasRoom && step < MAX_STEPS) await this.#visit(folder);
      else for (const edge of unmetNeedsOf(folder)) edge.failure = PAST_LIMIT;
    }
    await Promise.all(this.#prefetches);
  }

  async #unpack(folder: Folder): Promise<void> {
    const { bundles, hasShrinkwrap } = folder.package;
    if (folder.isPacked || this.#unpacked.has(folder) || (bundles.length === 0 && !hasShrinkwrap)) return;
    this.#unpacked.add(folder);
    const packed = await this.#source.unpack(folder.package);
    if (isFailure(packed)) {
      for (const edge of folder.edges.values())
        if (hasShrinkwrap || bundles.includes(edge.name)) edge.failure = packed;
      return;
    }
    for (const { location, package: installable } of packed) {
      const parent = location
        .slice(0, -1)
        .reduce<Folder | undefined>((outer, name) => outer?.children.get(name), folder);
      if (parent) new Folder(parent, location.at(-1) ?? "", installable, folder.scope).isPacked = true;
    }
  }

  async #pick(edge: Edge, peers: PeerGroup): Promise<Folder | null> {
    const ready = edge.isPeer ? peers.root.children.get(edge.name) : undefined;
    if (ready && edge.accepts(ready)) return ready;
    const outer = edge.from.parent ?? edge.from;
    const elsewhere =
      edge.need.kind === "optional-peer" &&
      outer.inventory.folders
        .named(edge.name)
        .sort(inOrder)
        .find((each) => each.isWithin(outer) && !each.isPacked && edge.accepts(each));
    if (elsewhere) return elsewhere;
    const picked = await this.#source.pick(edge.name, edge.spec);
    if (isFailure(picked)) {
      edge.failure = picked;
      return null;
    }
    const group = edge.isPeer ? peers : new PeerGroup(edge.from, this.#source);
    const candidate = await group.add(edge);
    this.isRefused ||= edge.from.isTop && group.conflicts.some(({ isOptional }) => !isOptional);
    return candidate;
  }

  async #visit(folder: Folder): Promise<void> {
    await this.#unpack(folder);
    const peers = new PeerGroup(folder, this.#source);
    const picks: { edge: Edge; candidate: Folder }[] = [];
    for (const edge of unmetNeedsOf(folder)) {
      const candidate = await this.#pick(edge, peers);
      if (candidate) picks.push({ edge, candidate });
    }
    for (const pick of picks.sort((a, b) => byName(a.edge.name, b.edge.name)))
      place({ ...pick, above: null, judging: [] }, this);
    // A package that is shared takes the most specific overrides of those who use it.
    for (const { to, scope } of folder.scope ? folder.edges.values() : []) {
      if (!to || !isInside(scope, to.scope)) continue;
      to.scope = scope;
      this.revisit(to);
    }
  }
}

export async function buildTree(project: Project, source: PackageSource): Promise<BuiltTree> {
  const root = new Folder(null, "", project.package, project.overrides);
  const workspaces = project.workspaces.map((each) => new Folder(root, each.name, each, project.overrides));
  const builder = new TreeBuilder(source);
  for (const top of [root, ...workspaces]) builder.revisit(top);
  await builder.run();
  return { root, isRefused: builder.isRefused };
}
