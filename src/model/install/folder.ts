// A node_modules tree in memory. Where a need leads is worked out as Node does, by looking upwards.
import { type Failure, type Installable, meets, type Need } from "./installable.ts";
import { type OverrideRule, ruleFor } from "./overrides.ts";

export class Edge {
  readonly from: Folder;
  readonly need: Need;
  readonly name: string;
  readonly isPeer: boolean;
  readonly isOptional: boolean;
  failure: Failure | null = null;
  /** A peer that cannot have a version in its range. */
  conflicted = false;

  constructor(from: Folder, need: Need) {
    this.from = from;
    this.need = need;
    this.name = need.name;
    this.isPeer = need.kind === "peer" || need.kind === "optional-peer";
    this.isOptional = need.kind === "optional" || need.kind === "optional-peer";
  }

  /** After overrides. */
  get spec(): string {
    return ruleFor(this.from.scope, this.need)?.replacement ?? this.need.spec;
  }

  /** The overrides that hold for the package at its end. */
  get scope(): OverrideRule | null {
    const rule = ruleFor(this.from.scope, this.need);
    return rule?.children.length ? rule : this.from.scope;
  }

  get to(): Folder | undefined {
    return this.from.resolve(this.name);
  }

  accepts({ package: candidate, isPacked }: Folder): boolean {
    return meets(candidate, this.name, isPacked ? this.need.spec : this.spec);
  }

  get isValid(): boolean {
    const { to, from } = this;
    if (!to) return this.isOptional;
    return this.accepts(to) && !(this.isPeer && to.parent === from && !from.isTop);
  }
}

class NameIndex<T extends { name: string }> {
  #sets = new Map<string, Set<T>>();
  size = 0;

  named(name: string): T[] {
    return [...(this.#sets.get(name) ?? [])];
  }

  add(item: T): void {
    this.#sets.set(item.name, (this.#sets.get(item.name) ?? new Set<T>()).add(item));
    this.size++;
  }

  delete(item: T): void {
    if (this.#sets.get(item.name)?.delete(item)) this.size--;
  }
}

/** Everything in one tree, by name. */
class Inventory {
  readonly folders = new NameIndex<Folder>();
  readonly edges = new NameIndex<Edge>();
}

export class Folder {
  readonly name: string;
  readonly package: Installable;
  readonly edges: ReadonlyMap<string, Edge>;
  readonly children = new Map<string, Folder>();
  readonly inventory: Inventory;
  /** Folder names from the root down. */
  readonly location: string[];
  parent: Folder | null;
  scope: OverrideRule | null;
  /** Put here by a parent's tarball, so it is never moved. */
  isPacked = false;
  isRemoved = false;
  /** The copy above it that it links to, where a cycle would otherwise nest for ever. */
  linksTo: Folder | null = null;

  /** Takes the place of its parent's child of that name, and keeps that one's children. */
  constructor(parent: Folder | null, name: string, installable: Installable, scope: OverrideRule | null) {
    this.name = name;
    this.package = installable;
    this.parent = parent;
    this.scope = scope;
    this.location = parent ? [...parent.location, name] : [];
    this.inventory = parent?.inventory ?? new Inventory();
    this.edges = new Map(installable.needs.map((need) => [need.name, new Edge(this, need)]));
    const old = parent?.children.get(name);
    for (const child of old?.children.values() ?? []) {
      if (child.isPacked) continue;
      old?.children.delete(child.name);
      this.children.set(child.name, child);
      child.parent = this;
    }
    old?.remove();
    parent?.children.set(name, this);
    if (parent) this.inventory.folders.add(this);
    for (const edge of this.edges.values()) this.inventory.edges.add(edge);
  }

  /** The project or a workspace, which holds its own peers. */
  get isTop(): boolean {
    return this.parent === null || this.package.origin === "workspace";
  }

  get edgesIn(): Edge[] {
    return this.inventory.edges.named(this.name).filter((edge) => edge.to === this);
  }

  resolve(name: string): Folder | undefined {
    return this.children.get(name) ?? this.parent?.resolve(name);
  }

  /** Itself, then its parents. */
  ancestry(): Folder[] {
    return [this, ...(this.parent?.ancestry() ?? [])];
  }

  isWithin(other: Folder): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  /** The deepest place where it can hold `name`: a peer must lie beside the package that needs it. */
  deepestPlaceFor(name: string): Folder {
    return this.parent && this.edges.get(name)?.isPeer ? this.parent.deepestPlaceFor(name) : this;
  }

  remove(): void {
    if (this.isRemoved) return;
    this.isRemoved = true;
    for (const child of [...this.children.values()]) child.remove();
    for (const edge of this.edges.values()) this.inventory.edges.delete(edge);
    this.inventory.folders.delete(this);
    this.parent?.children.delete(this.name);
  }
}

/** `starts`, and all that the edges which `follow` allows lead to from there. */
export function reachable(starts: Iterable<Folder>, follow: (edge: Edge) => boolean): Set<Folder> {
  const folders = new Set(starts);
  for (const folder of folders) {
    for (const edge of folder.edges.values()) {
      const { to } = edge;
      if (to && follow(edge)) folders.add(to.linksTo ?? to);
    }
  }
  return folders;
}

/** Of those that are `reachable`, the ones that nothing else needs by such an edge. */
export function neededOnlyBy(starts: Iterable<Folder>, follow: (edge: Edge) => boolean): Set<Folder> {
  const folders = reachable(starts, follow);
  const shared = [...folders].filter(({ edgesIn }) =>
    edgesIn.some((edge) => !folders.has(edge.from) && follow(edge)),
  );
  for (const folder of reachable(shared, follow)) folders.delete(folder);
  return folders;
}

/** A package with all that would go if it went. */
export const withItsOwn = (folder: Folder): Set<Folder> =>
  neededOnlyBy([folder], (edge) => edge.to !== folder && edge.isValid);

/** Whether everything that uses `current` would accept `candidate`. The peer needs of `leaving` siblings do not count. */
export function canStandIn(candidate: Folder, current: Folder, leaving: readonly string[] = []): boolean {
  if (candidate.package.name !== current.package.name || current.isTop) return false;
  const isLeaving = ({ from, isPeer }: Edge): boolean =>
    isPeer && from.parent === current.parent && leaving.includes(from.name);
  let own: Set<Folder> | undefined;
  return current.edgesIn.every((edge) => {
    if (edge.accepts(candidate) || isLeaving(edge)) return true;
    own ??= withItsOwn(current);
    return own.has(edge.from);
  });
}
