// What a change to a lock file adds, moves and removes.
import { isLower, lagBehind, sortByVersion } from "../package/versions.ts";
import type { GraphPackage } from "../project/project.ts";

export interface LockChange {
  name: string;
  /** `null` if it was added, or removed. */
  from: GraphPackage | null;
  to: GraphPackage | null;
}

function byName(packages: readonly GraphPackage[]): Map<string, GraphPackage[]> {
  const groups = new Map<string, GraphPackage[]>();
  for (const each of packages) if (!groups.get(each.name)?.push(each)) groups.set(each.name, [each]);
  return groups;
}

/** The version that `target` most likely replaces: the highest below it, else the lowest above. */
function nearest(target: GraphPackage, candidates: readonly GraphPackage[]): GraphPackage | null {
  const sorted = sortByVersion(candidates.map((each) => ({ each, version: each.version ?? "" })));
  return (
    (sorted.find(({ version }) => isLower(version, target.version ?? "")) ?? sorted.at(-1))?.each ?? null
  );
}

const isCompatible = (from: GraphPackage, to: GraphPackage): boolean =>
  isLower(from.version ?? "", to.version ?? "") &&
  lagBehind(from.version ?? "", to.version ?? "") !== "major";

/** The same version with other bytes, or from another host, is a move too. */
function isReplaced(before: GraphPackage, after: GraphPackage): boolean {
  if (before.source !== "registry")
    return after.source !== "registry" && Boolean(before.pin && after.pin) && before.pin !== after.pin;
  if (after.source !== "registry") return false;
  const algorithm = (integrity: string | null): string | undefined => /^sha\d+-/.exec(integrity ?? "")?.[0];
  const [old, current] = [algorithm(before.integrity), algorithm(after.integrity)];
  const hasOtherBytes = old !== undefined && old === current && before.integrity !== after.integrity;
  return (
    hasOtherBytes || (before.hosts.length > 0 && after.hosts.some((host) => !before.hosts.includes(host)))
  );
}

export function lockChanges(before: readonly GraphPackage[], after: readonly GraphPackage[]): LockChange[] {
  const [old, current] = [byName(before), byName(after)];
  return [...new Set([...old.keys(), ...current.keys()])].sort().flatMap((name) => {
    const [had, has] = [old.get(name) ?? [], current.get(name) ?? []];
    const gone = new Set(had.filter(({ id }) => !has.some((each) => each.id === id)));
    const come = has.filter(({ id }) => !had.some((each) => each.id === id));
    const moves = new Map<GraphPackage, GraphPackage>();
    // Moves within a major are paired first, since several majors may be installed side by side.
    for (const isFit of [isCompatible, (): boolean => true]) {
      for (const to of come.filter((each) => !moves.has(each))) {
        const from = nearest(
          to,
          [...gone].filter((each) => isFit(each, to)),
        );
        if (from && gone.delete(from)) moves.set(to, from);
      }
    }
    const replaced = has.flatMap((to) =>
      had.filter((from) => from.id === to.id && isReplaced(from, to)).map((from) => ({ name, from, to })),
    );
    return [
      ...come.map((to) => ({ name, from: moves.get(to) ?? nearest(to, had), to })),
      ...replaced,
      ...[...gone].map((from) => ({ name, from, to: null })),
    ];
  });
}
