// Puts a picked package and its peers as high in the tree as they can go, and clears away what that makes needless.
import { isLower } from "../package/versions.ts";
import { type Attempt, canPlace, deepestPlaceOf, firstOf, type Verdict } from "./can-place.ts";
import { canStandIn, type Edge, Folder, neededOnlyBy, withItsOwn } from "./folder.ts";
import { isSame } from "./installable.ts";
import { byName, entriesToGroupsOf } from "./peer-groups.ts";

export interface PlacementEvents {
  /** The needs of this folder must be looked at, perhaps again. */
  revisit(folder: Folder): void;
  /** No place suits both this package and its peers. */
  clash(entry: Edge): void;
}

function removeAll(folders: Iterable<Folder>): void {
  for (const folder of [...folders]) folder.remove();
}

function isRedundant(folder: Folder): boolean {
  const outer = folder.parent?.parent;
  if (!outer || folder.isPacked || folder.isRemoved) return false;
  if (folder.edgesIn.length === 0) return true;
  const other = outer.resolve(folder.name);
  if (!other) return false;
  return (
    isSame(other.package, folder.package) ||
    (!isLower(other.package.version, folder.package.version) && canStandIn(other, folder))
  );
}

function dedupe(folder: Folder): boolean {
  const redundant = isRedundant(folder);
  if (redundant) removeAll(withItsOwn(folder));
  return redundant;
}

function dedupeBelow(folder: Folder): void {
  if (dedupe(folder)) return;
  for (const child of [...folder.children.values()].sort((a, b) => byName(a.name, b.name)))
    dedupeBelow(child);
}

/** Groups of peers beside `old` that cannot live with its successor, and can be nested deeper instead. */
function groupsToEvict(old: Folder, successor: Folder): Folder[] {
  const unhappy = old.edgesIn.filter(
    (edge) => edge.isPeer && !edge.conflicted && edge.from.parent === old.parent && !edge.accepts(successor),
  );
  return unhappy.flatMap((edge) =>
    entriesToGroupsOf(edge.from).flatMap(({ from, to: head }) => {
      if (head && !from.isTop)
        return [...neededOnlyBy([head], (each) => each.to !== head && !each.conflicted)];
      edge.conflicted = true;
      return [];
    }),
  );
}

function replace(old: Folder, { candidate, edge }: Attempt, events: PlacementEvents): Folder {
  const dropped = [...old.edges.values()].flatMap(({ name, to }) =>
    to && !candidate.edges.has(name) ? [...neededOnlyBy([to], (each) => each.to !== to)] : [],
  );
  const evicted = groupsToEvict(old, candidate);
  const placed = new Folder(old.parent, edge.name, candidate.package, edge.scope);
  const outdated = [...placed.edges.values()].flatMap(({ to, isValid }) => (to && !isValid ? [to] : []));
  const suspects = [...outdated, ...dropped.filter(({ isRemoved }) => !isRemoved)];
  removeAll(neededOnlyBy(suspects, (each) => each.from !== placed && each.to !== placed && each.isValid));
  for (const folder of evicted) {
    for (const { from } of folder.edgesIn) events.revisit(from);
    folder.remove();
  }
  return placed;
}

/** Climbs from the deepest place until something is in the way. */
function choosePlace(attempt: Attempt, events: PlacementEvents): { target: Folder; verdict: Verdict } | null {
  let [best, alone]: ({ target: Folder; verdict: Verdict } | null)[] = [null, null];
  for (const target of deepestPlaceOf(attempt).ancestry()) {
    if (!target.isTop && target.edges.get(attempt.edge.name)?.isPeer) continue;
    const judgement = canPlace(attempt, target);
    if (judgement.alone !== "conflict") alone = { target, verdict: judgement.alone };
    if (judgement.verdict === "conflict") break;
    best = { target, verdict: judgement.verdict };
  }
  if (!best) events.clash(firstOf(attempt).edge);
  return best ?? alone ?? null;
}

export function place(attempt: Attempt, events: PlacementEvents): void {
  const { candidate, edge } = attempt;
  if (edge.from.isRemoved || (edge.to && edge.isValid)) return;
  const choice = choosePlace(attempt, events);
  if (!choice || choice.verdict === "keep") {
    if (!edge.isValid && (edge.isPeer || !choice)) edge.conflicted = true;
    if (choice) dedupeBelow(choice.target);
    return;
  }
  const { target } = choice;
  const loop = target
    .ancestry()
    .find((above) => !above.isTop && above.name === edge.name && isSame(above.package, candidate.package));
  if (loop) {
    new Folder(target, edge.name, { ...loop.package, needs: [] }, null).linksTo = loop;
    return;
  }
  const old = target.children.get(edge.name);
  const placed = old
    ? replace(old, attempt, events)
    : new Folder(target, edge.name, candidate.package, edge.scope);
  if (edge.isPeer && !edge.accepts(placed)) edge.conflicted = true;
  if (edge.isValid && edge.to && edge.to !== placed) dedupe(edge.to);
  for (const namesake of target.inventory.folders.named(edge.name)) {
    if (namesake.isWithin(target) && !namesake.isTop && !dedupe(namesake))
      [...namesake.children.values()].forEach(dedupe);
  }
  for (const peerEdge of placed.edges.values()) {
    const peer = candidate.parent?.children.get(peerEdge.name);
    if (peerEdge.isPeer && !peerEdge.isValid && !peerEdge.conflicted && peer && peerEdge.accepts(peer))
      place({ candidate: peer, edge: peerEdge, above: attempt, judging: [] }, events);
  }
  for (const user of placed.edgesIn)
    if (user !== edge && !user.isValid && !user.conflicted) events.revisit(user.from);
  events.revisit(placed);
}
