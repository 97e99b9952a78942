// Packages that are tied to each other as peers, which npm picks and places together.
import { canStandIn, type Edge, Folder, reachable } from "./folder.ts";
import { isFailure, type PackageSource } from "./installable.ts";

export const byName = new Intl.Collator("en").compare;

export const withItsPeers = (folder: Folder): Set<Folder> =>
  reachable([folder], (edge) => edge.isPeer && edge.isValid);

/** The needs that brought in a group of peers of which `folder` is a member. */
export function entriesToGroupsOf(folder: Folder): Edge[] {
  const members = new Set([folder]);
  const entries: Edge[] = [];
  for (const member of members) {
    for (const edge of member.edgesIn.filter(({ isValid }) => isValid)) {
      if (edge.isPeer) members.add(edge.from);
      if (!edge.isPeer || edge.from.isTop) entries.push(edge);
    }
  }
  return entries;
}

/** A tree of one level with the needs of `owner`, in which a package and its peers are settled before any is placed. */
export class PeerGroup {
  readonly root: Folder;
  readonly owner: Folder;
  /** Peer needs that no version could meet together with the rest. */
  readonly conflicts: Edge[] = [];
  #source: PackageSource;

  constructor(owner: Folder, source: PackageSource) {
    this.owner = owner;
    this.root = new Folder(null, owner.name, owner.package, owner.scope);
    this.#source = source;
  }

  /** Adds what `edge` asks for, with its peers. Where the pick for `rather` meets both needs, that is taken. */
  async add(edge: Edge, rather?: Edge): Promise<Folder | null> {
    let added = await this.#addAlone(edge);
    if (added && rather && !rather.isValid) {
      added = await this.#addAlone(rather);
      if (!added || !edge.isValid) added = await this.#addAlone(edge);
    }
    if (added) await this.#addPeersOf(added);
    return added;
  }

  async #addAlone(edge: Edge): Promise<Folder | null> {
    const picked = await this.#source.pick(edge.name, edge.spec);
    return isFailure(picked) ? null : new Folder(this.root, edge.name, picked, edge.scope);
  }

  // An optional peer that nothing else names cannot change the tree, so the registry is not asked about it.
  #matters({ name, isOptional }: Edge): boolean {
    const isNamed = this.owner.inventory.edges.named(name).some(({ need }) => need.kind !== "optional-peer");
    return !isOptional || isNamed || this.root.children.has(name);
  }

  async #addPeersOf(member: Folder): Promise<void> {
    const peers = [...member.edges.values()]
      .filter((edge) => edge.isPeer)
      .sort((a, b) => byName(a.name, b.name));
    for (const edge of peers) {
      if (member.isRemoved) return;
      if (!(edge.to && edge.isValid) && this.#matters(edge)) await this.#addPeer(edge);
    }
  }

  async #addPeer(edge: Edge): Promise<void> {
    const [current, ownersNeed] = [edge.to, this.root.edges.get(edge.name)];
    if (!current) {
      const added = await (ownersNeed ? this.add(ownersNeed, edge) : this.add(edge));
      if (added && ownersNeed && !edge.isValid && !edge.from.isRemoved) {
        edge.conflicted = true;
        this.conflicts.push(edge);
      }
      return;
    }
    const picked = await this.#source.pick(edge.name, edge.spec);
    if (isFailure(picked)) return;
    const candidate = new Folder(null, edge.name, picked, edge.scope);
    // Replacing a version by itself would go round for ever.
    if (edge.accepts(candidate) && canStandIn(candidate, current)) await this.add(edge);
    else this.conflicts.push(edge);
  }
}
